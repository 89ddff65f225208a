// Tasks that pick their instance and endpoints from other maps by key. A wrong key fails the synth.
import { DmsEndpoint } from "@cdktf/provider-aws/lib/dms-endpoint";
import { DmsReplicationInstance } from "@cdktf/provider-aws/lib/dms-replication-instance";
import { DmsReplicationTask } from "@cdktf/provider-aws/lib/dms-replication-task";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformStack } from "cdktf";
import { forEach } from "cdktf-keyed";

const INSTANCES = { small: "dms.t3.small", large: "dms.r5.large" };

const ENDPOINTS = {
  orders: { endpointType: "source", engineName: "postgres" },
  billing: { endpointType: "source", engineName: "mysql" },
  warehouse: { endpointType: "target", engineName: "postgres" },
};

const TASKS = {
  "orders-live": { instance: "large", from: "orders", to: "warehouse", migrationType: "full-load-and-cdc" },
  "billing-nightly": { instance: "small", from: "billing", to: "warehouse", migrationType: "full-load" },
};

const ALL_TABLES = {
  "rule-type": "selection",
  "rule-id": "1",
  "rule-name": "all",
  "rule-action": "include",
  "object-locator": { "schema-name": "%", "table-name": "%" },
};

const app = new App();
const stack = new TerraformStack(app, "replication");
new AwsProvider(stack, "aws", { region: "us-east-1" });

const instances = forEach(stack, "instances", INSTANCES, (entry, replicationInstanceClass, key) => {
  return new DmsReplicationInstance(entry, "instance", { replicationInstanceId: key, replicationInstanceClass });
});

const endpoints = forEach(stack, "endpoints", ENDPOINTS, (entry, endpoint, key) => {
  return new DmsEndpoint(entry, "endpoint", {
    ...endpoint,
    endpointId: key,
    databaseName: key,
    secretsManagerArn: `arn:aws:secretsmanager:us-east-1:123456789012:secret:${key}`,
    secretsManagerAccessRoleArn: "arn:aws:iam::123456789012:role/replication",
  });
});

forEach(stack, "tasks", TASKS, (entry, task, key) => {
  return new DmsReplicationTask(entry, "task", {
    replicationTaskId: key,
    migrationType: task.migrationType,
    replicationInstanceArn: instances.get(task.instance).replicationInstanceArn,
    sourceEndpointArn: endpoints.get(task.from).endpointArn,
    targetEndpointArn: endpoints.get(task.to).endpointArn,
    tableMappings: JSON.stringify({ rules: [ALL_TABLES] }),
  });
});

app.synth();
