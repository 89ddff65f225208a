import fc from "fast-check";
import { formatAddress, parseAddress, tryParseAddress, unquote } from "../../src/terraform/address";
import { mapReferences, referencesIn, soleCode, toCode } from "../../src/terraform/template";

test("any key survives being written into an address and read back", () => {
  const key = fc.oneof(fc.nat(), fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(...'$%{}"\\u\n]') }));
  fc.assert(
    fc.property(key, (value) => {
      const address = { modules: 'module.a["x.y"].module.b[0].', type: "aws_vpc", name: "this", key: value };
      expect(parseAddress(formatAddress(address))).toEqual(address);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("reads the escapes that Terraform itself prints", () => {
  expect(unquote(String.raw`"$${"$"}{a} %%{b} $%{c} \"\n\U0001F600"`)).toBe('${a} %{b} $%{c} "\n😀');
});

test.each(["vpc", "aws_vpc.a.b", "aws_vpc.a[b]", "aws_vpc.a[-1]", "${aws_vpc.a}"])("%s is no address", (text) => {
  expect(tryParseAddress(text)).toBeUndefined();
});

test.each([
  ['a.b ${c.d["k"].e.f} g.h', ['c.d["k"]']],
  ['$${a.b} %%{c.d} ${"e.f ${g.h}"}', ["g.h"]],
  ['${f(data.a.b.c, {x = "}"}, d.e[0].f.g)} i.j', ["data.a.b", "d.e"]],
  ['%{ if a.b }c.d%{ endif }${e.f["\\"]"]}', ["a.b", 'e.f["\\"]"]']],
])("finds the references of %s, and none in its text", (template, addresses) => {
  expect(referencesIn(template).map(({ address }) => address)).toEqual(addresses);
});

test("rewrites a reference and keeps all around it", () => {
  expect(mapReferences("a.b ${x(a.b.c[0])}", ({ attribute }) => `y.z${attribute}`)).toBe("a.b ${x(y.z.c[0])}");
});

test("tells one interpolation from two", () => {
  expect(["${a}", "${a}${b}", "$${a}", "${a} "].map(soleCode)).toEqual(["a", undefined, undefined, undefined]);
});

test("writes JSON as code, escaping text but not the code in it", () => {
  expect(toCode({ b: ['"${x["k"]}"\n', "${y}"], a: null })).toBe('{"a" = null, "b" = ["\\"${x["k"]}\\"\\n", (y)]}');
});
