import { Testing } from "cdktf";
import { KeyedTesting } from "cdktf-keyed";
import { BUCKETS, StorageStack } from "./storage-stack";

const synth = (buckets = BUCKETS) => Testing.synth(new StorageStack(Testing.app(), "storage", buckets));
const { images, logs } = BUCKETS;

test("the Terraform JSON", () => {
  expect(synth()).toMatchSnapshot();
});

test("every instance, as if it had a block of its own", () => {
  expect(KeyedTesting.expand(synth()).instances).toMatchSnapshot();
});

test("each bucket's versioning refers to that bucket", () => {
  const { instances } = KeyedTesting.expand(synth());
  expect(instances['aws_s3_bucket_versioning.buckets_versioning["logs"]']).toEqual({
    bucket: '${aws_s3_bucket.buckets_bucket["logs"].id}',
    versioning_configuration: { status: "Enabled" },
  });
});

test("renaming a key with movedFrom destroys nothing", () => {
  const changes = KeyedTesting.compare(synth(), synth({ logs, media: { ...images, movedFrom: ["images"] } }));
  expect(changes.atRisk).toEqual([]);
  expect(changes.moved).toEqual({
    'aws_s3_bucket.buckets_bucket["images"]': 'aws_s3_bucket.buckets_bucket["media"]',
    'aws_s3_bucket_versioning.buckets_versioning["images"]': 'aws_s3_bucket_versioning.buckets_versioning["media"]',
  });
});

test("renaming it without does", () => {
  const changes = KeyedTesting.compare(synth(), synth({ logs, media: images }));
  expect(changes.removed).toContain('aws_s3_bucket.buckets_bucket["images"]');
});

test("a new name replaces that bucket alone", () => {
  const changes = KeyedTesting.compare(synth(), synth({ images, logs: { name: "acme-audit" } }));
  expect(changes.replaced).toEqual({ 'aws_s3_bucket.buckets_bucket["logs"]': ["bucket"] });
});
