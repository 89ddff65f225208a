import { Problem } from "../core/problems";
import { isKnown } from "../core/tokens";
import { nameProblems, NAMES } from "./names";
import { problemIf } from "./problems";

/** Where in Azure an object is. */
export interface Placement {
  readonly resourceGroupName?: string;
  readonly location?: string;
}

export function placementProblems({ resourceGroupName, location }: Placement): Problem[] {
  return [
    ...nameProblems(NAMES.resourceGroup, "resourceGroupName", resourceGroupName),
    ...problemIf(
      isKnown(location) && !/^[a-z][a-z\d ]*$/i.test(location),
      "location",
      `location cannot be ${JSON.stringify(location)}. Give an Azure region, such as "westeurope" or "West Europe".`,
    ),
  ];
}
