// The same set of resources for each service, and a database for some.
import { DbInstance } from "@cdktf/provider-aws/lib/db-instance";
import { EcsCluster } from "@cdktf/provider-aws/lib/ecs-cluster";
import { EcsService } from "@cdktf/provider-aws/lib/ecs-service";
import { EcsTaskDefinition } from "@cdktf/provider-aws/lib/ecs-task-definition";
import { IamRole } from "@cdktf/provider-aws/lib/iam-role";
import { LbListenerRule } from "@cdktf/provider-aws/lib/lb-listener-rule";
import { LbTargetGroup } from "@cdktf/provider-aws/lib/lb-target-group";
import { AwsProvider } from "@cdktf/provider-aws/lib/provider";
import { App, TerraformStack } from "cdktf";
import { forEach, SecurityGroupRules } from "cdktf-keyed";

const SERVICES = {
  web: { port: 8080, priority: 10, replicas: 3, database: false },
  orders: { port: 9000, priority: 20, replicas: 2, database: true },
  search: { port: 9200, priority: 30, replicas: 1, database: false },
};

// What exists already.
const vpcId = "vpc-0123456789abcdef0";
const subnets = ["subnet-0123456789abcdef0", "subnet-0123456789abcdef1"];
const listenerArn = "arn:aws:elasticloadbalancing:us-east-1:123456789012:listener/app/example/0123/4567";

const app = new App();
const stack = new TerraformStack(app, "microservices");
new AwsProvider(stack, "aws", { region: "us-east-1" });
const cluster = new EcsCluster(stack, "cluster", { name: "services" });

forEach(stack, "services", SERVICES, (entry, { port, priority, replicas, database }, name) => {
  const trust = { Effect: "Allow", Action: "sts:AssumeRole", Principal: { Service: "ecs-tasks.amazonaws.com" } };
  const role = new IamRole(entry, "role", {
    assumeRolePolicy: JSON.stringify({ Version: "2012-10-17", Statement: [trust] }),
  });
  const firewall = new SecurityGroupRules(entry, "firewall", {
    vpcId,
    ingress: {
      service: { fromPort: port, cidrBlocks: ["10.0.0.0/16"], description: "From the load balancer" },
      postgres: { enabled: database, fromPort: 5432, self: true, description: "From the service to its database" },
    },
    egress: { out: { protocol: "all", cidrBlocks: ["10.0.0.0/16"], description: "Within the VPC" } },
  });
  const db = database
    ? new DbInstance(entry, "db", {
        engine: "postgres",
        instanceClass: "db.t4g.small",
        allocatedStorage: 20,
        storageEncrypted: true,
        username: name,
        manageMasterUserPassword: true,
        dbSubnetGroupName: "example",
        vpcSecurityGroupIds: [firewall.securityGroupId],
      })
    : undefined;

  const targets = new LbTargetGroup(entry, "targets", { vpcId, port, protocol: "HTTP", targetType: "ip" });
  const route = new LbListenerRule(entry, "route", {
    listenerArn,
    priority,
    condition: [{ hostHeader: { values: [`${name}.example.com`] } }],
    action: [{ type: "forward", targetGroupArn: targets.arn }],
  });
  const environment = db ? [{ name: "DATABASE_HOST", value: db.address }] : [];
  const task = new EcsTaskDefinition(entry, "task", {
    family: name,
    cpu: "256",
    memory: "512",
    networkMode: "awsvpc",
    requiresCompatibilities: ["FARGATE"],
    taskRoleArn: role.arn,
    containerDefinitions: JSON.stringify([
      { name, image: `example/${name}`, portMappings: [{ containerPort: port }], environment },
    ]),
  });
  return new EcsService(entry, "service", {
    name,
    cluster: cluster.arn,
    taskDefinition: task.arn,
    desiredCount: replicas,
    launchType: "FARGATE",
    networkConfiguration: { subnets, securityGroups: [firewall.securityGroupId] },
    loadBalancer: [{ targetGroupArn: targets.arn, containerName: name, containerPort: port }],
    dependsOn: [route],
  });
});

app.synth();
