import { Fn } from "cdktf";
import { orReset } from "../../../core/edits";
import { KeyedEntry } from "../../../core/entry";
import { checkFields, ENTRY_FIELDS, Fields, is, oneOf } from "../../../core/fields";
import { report } from "../../../core/findings";
import { KeyedGroup } from "../../../core/group";
import { Problem, problem, reportAll } from "../../../core/problems";
import { isKnown, isToken, text } from "../../../core/tokens";
import { trustPolicy } from "../../common/iam";
import { aws } from "../../common/provider";
import { isAlwaysOn } from "../../../core/switches";
import { FlowLogDestinationType, FlowLogFileFormat, FlowLogOptions, FlowLogTraffic } from "../props/services";
import { enter, Site } from "../site";

const FIELDS: Fields<FlowLogOptions> = {
  trafficType: oneOf(FlowLogTraffic),
  logDestination: is.string,
  logDestinationType: oneOf(FlowLogDestinationType),
  iamRoleArn: is.string,
  retentionInDays: is.number,
  logFormat: is.string,
  maxAggregationInterval: is.number,
  fileFormat: oneOf(FlowLogFileFormat),
  hiveCompatiblePartitions: is.boolean,
  perHourPartition: is.boolean,
  tags: is.tags,
  ...ENTRY_FIELDS,
};

const TYPES_BY_SERVICE = new Map([
  ["logs", FlowLogDestinationType.CLOUD_WATCH_LOGS],
  ["s3", FlowLogDestinationType.S3],
  ["firehose", FlowLogDestinationType.KINESIS_DATA_FIREHOSE],
]);

const DEFAULT_FORMAT =
  "version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status".replace(
    /\S+/g,
    "$${$&}",
  );

const RETENTIONS = [
  0, 1, 3, 5, 7, 14, 30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653,
];

/** The flow logs of a VPC, with the log groups and roles that they need. */
export class FlowLogs {
  private readonly group: KeyedGroup;
  private readonly keysByStream = new Map<string, string>();

  constructor(
    vpc: KeyedEntry,
    private readonly site: Site,
  ) {
    this.group = new KeyedGroup(vpc, "flow_log");
  }

  public add(key: string, options: FlowLogOptions): void {
    checkFields(this.group, options, FIELDS, key);
    const { region, vpcId } = this.site;
    const entry = enter(this.group, key, options, this.site);
    reportAll(entry, flowLogProblems(options));
    const { trafficType = FlowLogTraffic.ALL } = options;
    if (options.logDestination !== undefined && isAlwaysOn(options)) {
      this.refuseTwin(entry, `${trafficType} traffic to ${options.logDestination}`);
    }

    const logDestinationType = options.logDestinationType ?? impliedType(options);
    const logDestination = asReported(options.logDestination, logDestinationType) ?? this.addLogGroup(entry, options);
    const needsRole =
      logDestinationType === FlowLogDestinationType.CLOUD_WATCH_LOGS && options.iamRoleArn === undefined;
    const writer = needsRole ? addWriter(entry, logDestination) : undefined;
    const flowLog = aws.flowLog(entry, "Default", {
      region,
      vpcId,
      trafficType: trafficType.toUpperCase(),
      logDestination,
      logDestinationType,
      iamRoleArn: writer?.role.arn ?? options.iamRoleArn,
      logFormat: text(orReset(entry, "logFormat", options.logFormat, DEFAULT_FORMAT)),
      maxAggregationInterval: options.maxAggregationInterval,
      destinationOptions: logDestinationType === FlowLogDestinationType.S3 ? fileOptionsOf(entry, options) : undefined,
      tags: this.site.nameTag(entry, key),
      dependsOn: writer && [writer.policy],
    });
    entry.markMain(flowLog);
  }

  private refuseTwin(entry: KeyedEntry, stream: string): void {
    const twin = this.keysByStream.get(stream);
    if (twin === undefined) this.keysByStream.set(stream, entry.key);
    else report(entry, `"${twin}" sends the same traffic to the same logDestination, which AWS refuses. Remove one.`);
  }

  /** Named after the VPC's id, since a name made from a key would lose the logs on a rename. */
  private addLogGroup(entry: KeyedEntry, { retentionInDays }: FlowLogOptions): string {
    const { region, vpcId } = this.site;
    return aws.logGroup(entry, "group", { region, namePrefix: `/vpc-flow-logs/${vpcId}/`, retentionInDays }).arn;
  }
}

/** The console shows a group's ARN with ":*", and AWS reports it without, which would replace the log at every apply. */
function asReported(arn: string | undefined, type: FlowLogDestinationType | undefined): string | undefined {
  if (arn === undefined || type !== FlowLogDestinationType.CLOUD_WATCH_LOGS) return arn;
  return isToken(arn) ? Fn.trimsuffix(arn, ":*") : arn.replace(/:\*$/, "");
}

const FILE_FIELDS = ["fileFormat", "hiveCompatiblePartitions", "perHourPartition"] as const;

function fileOptionsOf(entry: KeyedEntry, options: FlowLogOptions) {
  const {
    fileFormat = FlowLogFileFormat.PLAIN_TEXT,
    hiveCompatiblePartitions = false,
    perHourPartition = false,
  } = options;
  const all = { fileFormat, hiveCompatiblePartitions, perHourPartition };
  return orReset(
    entry,
    "destinationOptions",
    FILE_FIELDS.some((it) => options[it] !== undefined) ? all : undefined,
    all,
  );
}

function addWriter(entry: KeyedEntry, logGroupArn: string) {
  const assumeRolePolicy = trustPolicy("vpc-flow-logs.amazonaws.com");
  const role = aws.iamRole(entry, "role", { namePrefix: "vpc-flow-logs-", assumeRolePolicy });
  const actions = ["CreateLogStream", "PutLogEvents", "DescribeLogGroups", "DescribeLogStreams"];
  const streams = `${logGroupArn}:*`;
  const Statement = [{ Effect: "Allow", Action: actions.map((action) => `logs:${action}`), Resource: streams }];
  const policy = aws.iamRolePolicy(entry, "policy", {
    name: "write-flow-logs",
    role: role.name,
    policy: JSON.stringify({ Version: "2012-10-17", Statement }),
  });
  return { role, policy };
}

function impliedType({ logDestination }: FlowLogOptions): FlowLogDestinationType | undefined {
  if (logDestination === undefined) return FlowLogDestinationType.CLOUD_WATCH_LOGS;
  return TYPES_BY_SERVICE.get(/^arn:[^:]+:([^:]+):/.exec(logDestination)?.[1] ?? "");
}

function flowLogProblems(options: FlowLogOptions): Problem[] {
  const { logDestination, logDestinationType, iamRoleArn, retentionInDays, maxAggregationInterval } = options;
  const problems: Problem[] = [];
  const add = (field: keyof FlowLogOptions, rest: string) => problems.push(problem(field, rest));
  const implied = impliedType(options);
  if (!implied && !isToken(logDestination)) {
    add("logDestination", `is "${logDestination}". Give the ARN of a log group, a bucket or a delivery stream.`);
  } else if (!implied && !logDestinationType) {
    add("logDestination", "is a token, so its kind is not known. Give logDestinationType.");
  } else if (implied && logDestinationType && implied !== logDestinationType) {
    add("logDestinationType", `is "${logDestinationType}". Give a logDestination of that kind, or remove it.`);
  }
  if (iamRoleArn !== undefined && (logDestinationType ?? implied) === FlowLogDestinationType.S3) {
    add("iamRoleArn", "is set, but AWS takes no role for a bucket. Remove it.");
  }
  for (const field of FILE_FIELDS.filter((it) => options[it] !== undefined)) {
    if ((logDestinationType ?? implied) !== FlowLogDestinationType.S3)
      add(field, "is for a bucket. Give one as logDestination, or remove it.");
  }
  if (retentionInDays !== undefined && logDestination !== undefined) {
    add("retentionInDays", "is for a log group that is made here, not for logDestination. Remove it.");
  } else if (isKnown(retentionInDays) && !RETENTIONS.includes(retentionInDays)) {
    add("retentionInDays", `is ${retentionInDays}. Give one of ${RETENTIONS.join(", ")}.`);
  }
  if (isKnown(maxAggregationInterval) && ![60, 600].includes(maxAggregationInterval)) {
    add("maxAggregationInterval", `is ${maxAggregationInterval}. Give 60 or 600.`);
  }
  return problems;
}
