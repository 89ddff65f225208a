import type { Account } from "./behaviour";
import { behaviourOf } from "./catalogue";
import type { Cloud } from "./cloud";
import type { Values } from "./values";

/** How one resource type maps to the objects of the cloud. Null stands for an object that does not exist. */
export interface ResourceApi {
  create(planned: Values): Values;
  read(state: Values): Values | null;
  update(planned: Values): Values;
  delete(state: Values): void;
  find(importId: string, region: string): Values | null;
}

/** The usual mapping: one resource, one object. */
export function plainResource(type: string, cloud: Cloud, account: Account): ResourceApi {
  const { importId = (values: Values) => values.id, canonicalImportId = (id: string) => id } = behaviourOf(type);
  return {
    create(planned) {
      const values = cloud.complete(type, planned, account);
      return { ...values, id: cloud.create(type, values).id };
    },
    // A type without an `id` attribute cannot be looked up, so its state is believed.
    read: (state) => ("id" in state ? (cloud.get(type, state.id)?.values ?? null) : state),
    update(planned) {
      const values = cloud.complete(type, planned, account);
      const object = cloud.get(type, values.id);
      if (object) cloud.update(object, values);
      else if ("id" in planned) throw new Error(`NotFound: ${type} ${values.id} does not exist`);
      return values;
    },
    delete(state) {
      const object = cloud.get(type, state.id);
      if (object) cloud.delete(object);
    },
    find(id, region) {
      const wanted = canonicalImportId(id);
      const found = cloud.objects().find((object) => object.type === type && importId(object.values) === wanted);
      const visible = found && (!type.startsWith("aws_") || (found.values.region ?? region) === region);
      return visible ? { ...found.values, timeouts: null } : null;
    },
  };
}
