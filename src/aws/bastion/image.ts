import { conditional, Fn, Token } from "cdktf";
import { Construct } from "constructs";
import { isToken } from "../../core/tokens";
import { aws } from "../common/provider";

/** The minimal images lack the SSM agent. */
const PARAMETER = "/aws/service/ami-amazon-linux-latest/al2023-ami-kernel-default";

/** Graviton families have a "g" right after their generation: t4g and c7gn, but not g5. */
const GRAVITON = /^(a1|[a-z]+\d+g[a-z-]*)\./;

/** The id of the current Amazon Linux 2023 for an instance type. */
export function currentImage(scope: Construct, region: string | undefined, instanceType: string): string {
  const name = `${PARAMETER}-${architectureOf(scope, region, instanceType)}`;
  // `value` holds the same id, but is masked in plans.
  return aws.parameterData(scope, "image", { region, name }).insecureValue;
}

function architectureOf(scope: Construct, region: string | undefined, instanceType: string): string {
  if (!isToken(instanceType)) return GRAVITON.test(instanceType) ? "arm64" : "x86_64";
  const { supportedArchitectures } = aws.instanceTypeData(scope, "type", { region, instanceType });
  return Token.asString(conditional(Fn.contains(supportedArchitectures, "arm64"), "arm64", "x86_64"));
}
