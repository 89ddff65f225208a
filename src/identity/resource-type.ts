import { Fields } from "../terraform/expression/values";
import { JsonObject } from "../terraform/json";

/** What a change to an argument does to an existing object. */
export type Effect = "replace" | "update" | "unknown";

/** Takes the two values as text, or nothing for one that is unset. */
export type EffectRule = (before: string | undefined, after: string | undefined) => Effect;

/** All that we know of one resource type. Whatever is left out counts as unknown. */
export interface ResourceType {
  /**
   * The identities: lists of arguments whose values no two objects can share. A list applies when its last argument
   * is set. Many types have none: two VPCs, disks or instances can be exactly alike.
   */
  readonly unique?: readonly (readonly string[])[];
  /** An argument of the first identity that holds a CIDR: two objects clash when those merely overlap. */
  readonly range?: string;
  /** For an argument of an identity that is left out, another argument that decides its value. */
  readonly impliedBy?: Readonly<Record<string, string>>;
  /** What to tell a user who has declared two objects with one identity. */
  readonly remedy?: string;
  /** Two resources with one identity may apply all the same, so synth only warns of them. */
  readonly toleratesDuplicates?: boolean;
  /** It is a part of a network, and holds no data. */
  readonly isNetworking?: boolean;
  /** Destroying the resource leaves the object as it is. */
  readonly outlivesDestroy?: boolean;
  /** A replacement takes the very place of the old object, so it cannot be created first. */
  readonly keepsPlace?: boolean;
  /** Names are usually generated from a prefix, so a replacement can exist beside the old object. */
  readonly generatesNames?: boolean;

  /** The arguments whose change replaces the object. If this is given, all others update it in place. */
  readonly replacedBy?: readonly string[];
  /** The arguments whose change replaces the object only in some cases. */
  readonly sometimesReplacedBy?: Readonly<Record<string, EffectRule>>;
  /** What leaving an argument out means. For any other, the provider may just keep the present value. */
  readonly defaults?: Readonly<Record<string, string>>;

  /** The parent types that can also list such objects themselves, the argument that names the parent, and that list. */
  readonly inlineIn?: {
    readonly types: readonly string[];
    readonly link: string;
    readonly list: (body: JsonObject) => string;
  };

  /** The strongest first. */
  readonly resemblances?: readonly Resemblance[];

  /** Signs that an object was meant, though it differs so much that a move would replace it. */
  readonly nearMisses?: readonly Resemblance[];
  /** What is gone for good with such an object, as in "its data". */
  readonly holds?: string;

  /** The id to import an object by, where that follows from its arguments. */
  readonly importId?: (values: Fields) => string;
}

/**
 * What makes two objects of a type probably the same one, where the cloud would allow both.
 * That is enough to propose a move to a person, and never enough for the lock to move unasked.
 */
export interface Resemblance {
  /** Completes "same ...". */
  readonly basis: string;
  /** All must be set, and equal. A dot steps into a map. */
  readonly arguments: readonly string[];
  /** The arguments to read from the existing object, where they are others. */
  readonly formerArguments?: readonly string[];
  /** Objects to compare too, such as a table's routes. */
  readonly children?: readonly Children[];
  /** Whether one child in common will do, or all must agree. */
  readonly needs?: "one" | "all";
  /** A list argument of the object itself that can stand in for its children, such as an ACL's `subnet_ids`. */
  readonly ownList?: string;
}

/** The objects of another type whose `link` argument refers to the object, and their arguments to compare. */
export interface Children {
  readonly type: string;
  readonly link: string;
  readonly arguments: readonly string[];
}

export type ResourceTypes = Readonly<Record<string, ResourceType>>;
