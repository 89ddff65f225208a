import type { Account } from "./behaviour";
import { behaviourOf } from "./catalogue";
import type { Cloud } from "./cloud";
import { resourceSchema } from "./schema";
import { isEmpty, type Values } from "./values";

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
  if (behaviourOf(type).setting) return setting(type, cloud, account);
  if (!resourceSchema(type)!.attributes.some(({ name }) => name === "id")) return stateOnly(type, cloud, account);

  const { importId = (values: Values) => values.id, canonicalImportId = (id: string) => id } = behaviourOf(type);
  return {
    create(planned) {
      const values = cloud.complete(type, planned, account);
      return { ...values, id: cloud.create(type, values).id };
    },
    read: (state) => cloud.get(type, state.id)?.values ?? null,
    update(planned) {
      const values = cloud.complete(type, planned, account);
      const object = cloud.get(type, values.id);
      if (!object) throw new Error(`NotFound: ${type} ${values.id} does not exist`);
      cloud.update(object, values);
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
      if (visible) Object.assign(found.values, behaviourOf(type).imported?.(id));
      return visible ? { ...found.values, timeouts: null } : null;
    },
  };
}

/** An object without an `id` attribute could not be found again, so it stays out of the cloud and state is believed. */
function stateOnly(type: string, cloud: Cloud, account: Account): ResourceApi {
  const complete = (planned: Values) => cloud.complete(type, planned, account);
  return { create: complete, update: complete, read: (state) => state, delete() {}, find: () => null };
}

function setting(type: string, cloud: Cloud, account: Account): ResourceApi {
  const { of, link, names } = behaviourOf(type).setting!;
  const set = (planned: Values) => {
    const values = cloud.complete(type, planned, account);
    cloud.refuse(type, values);
    const object = cloud.get(of, values[link]);
    if (!object) throw new Error(`NotFound: ${of} ${values[link]} does not exist`);
    const given = names.filter((name) => !isEmpty(values[name])).map((name) => [name, values[name]]);
    cloud.update(object, { ...object.values, ...Object.fromEntries(given) });
    return values;
  };
  return {
    ...stateOnly(type, cloud, account),
    create: set,
    update: set,
    read: (state) => (cloud.get(of, state[link]) ? state : null),
  };
}
