"""A construct, a group and a lock from Python. main.ts is the same app, and gives the same JSON."""

from pathlib import Path

from cdktf import App, TerraformOutput, TerraformResourceLifecycle, TerraformStack
from cdktf_cdktf_provider_aws.provider import AwsProvider
from cdktf_cdktf_provider_aws.s3_bucket import S3Bucket
from cdktf_keyed import KeyedGroup, KeyLock, NaclRule, NaclRuleSet, RuleAction

app = App()
stack = TerraformStack(app, "python")
AwsProvider(stack, "aws", region="us-east-1")
KeyLock(stack, "keys", path=str(Path(__file__).with_name("python.keys.lock")))

NaclRuleSet(
    stack,
    "acl",
    vpc_id="vpc-0123456789abcdef0",
    rules={
        "https": NaclRule(rule_number=100, protocol="tcp", from_port=443, cidr_block="10.0.0.0/8"),
        "replies": NaclRule(rule_number=100, egress=True, protocol="tcp", service="ephemeral", cidr_block="10.0.0.0/8"),
        "lab": NaclRule(rule_number=90, protocol="all", rule_action=RuleAction.DENY, cidr_block="10.9.0.0/16"),
    },
)

buckets = KeyedGroup(stack, "buckets", tags={"Team": "platform"})
logs = buckets.entry("logs", lifecycle=TerraformResourceLifecycle(prevent_destroy=True))
S3Bucket(logs, "bucket", bucket="example-logs")
media = S3Bucket(buckets.entry("media", moved_from=["images"]), "bucket", bucket="example-media")

TerraformOutput(stack, "media", value=media.arn)
app.synth()
