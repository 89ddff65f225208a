const FEWEST_RSA_BITS = 2048;
const ED25519_BYTES = 32;
const REMEDY = "Give the text of the .pub file of an Ed25519 key, or of an RSA key of 2048 bits or more.";

/** Why Azure would refuse a public key. The text is never quoted, since it may be a private key by mistake. */
export function sshKeyProblem(key: string): string | undefined {
  if (key.includes("PRIVATE KEY")) return `is a private key. ${REMEDY}`;
  const [, encoded = ""] = key.trim().split(/\s+/);
  const [kind, ...numbers] = splitWireFormat(Buffer.from(encoded, "base64"));
  const algorithm = kind?.toString();
  if (algorithm === "ssh-ed25519" && numbers[0]?.length === ED25519_BYTES) return undefined;
  if (algorithm === "ssh-rsa" && numbers.length === 2) {
    const bits = BigInt(`0x0${numbers[1].toString("hex")}`).toString(2).length;
    return bits >= FEWEST_RSA_BITS ? undefined : `is an RSA key of ${bits} bits. ${REMEDY}`;
  }
  return algorithm?.startsWith("ecdsa-")
    ? `is an ECDSA key. ${REMEDY}`
    : `is no public key that Azure takes. ${REMEDY}`;
}

/** A key is a run of fields, each after its length in four bytes (RFC 4253). One that is cut short has none. */
function splitWireFormat(bytes: Buffer): Buffer[] {
  const fields: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    const start = at + 4;
    if (start > bytes.length) return [];
    at = start + bytes.readUInt32BE(at);
    if (at > bytes.length) return [];
    fields.push(bytes.subarray(start, at));
  }
  return fields;
}
