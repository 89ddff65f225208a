import { Evaluator } from "../../src/terraform/expression/evaluate";
import { jsonOf } from "../../src/terraform/expression/values";

const known = { "var.zones": ["a", "b"], "var.on": true, "local.map": { b: 2, a: 1 } };
const evaluate = (template) => jsonOf(new Evaluator().json(template, { named: (name) => known[name] }));

test.each([
  ["${1 + 2 * 3 - -1}", 8],
  ["${(1 + 2) * 3 >= 9 && !false}", true],
  ['${var.on ? "yes" : var.missing}', "yes"],
  ["${var.missing && false}", false],
  ["zone-${var.zones[1]}-${length(var.zones)}", "zone-b-2"],
  ["${var.zones.0}", "a"],
  ["${[for k, v in local.map : upper(k) if v > 0]}", ["A", "B"]],
  ['${{for z in ["a", "a", "b"] : z => 1...}}', { a: [1, 1], b: [1] }],
  ['${{for k, v in toset(["y", "x"]) : k => v}}', { x: "x", y: "y" }],
  ['${{a = 1, "b c": [2,], (var.zones[0]) = 3}}', { a: 3, "b c": [2] }],
  ["${[{id = 1}, {id = 2}][*].id}", [1, 2]],
  ["${try(local.map.c, local.map.a)}", 1],
  ["${can(var.zones[5])}", false],
  ['${lookup(local.map, "constructor", "none")}', "none"],
  ['${cidrsubnet("10.0.0.0/16", 8, 3)}', "10.0.3.0/24"],
  ['${element(concat(var.zones, ["c"]), 5)}', "c"],
  ['${"tab\\t\\"\\u00e9\\" $${x}"}', 'tab\t"é" $${x}'],
  ["100% $5 $${text} %%{text}", "100% $5 $${text} %%{text}"],
])("%s is worked out", (template, value) => {
  expect(evaluate(template)).toEqual(value);
});

test.each([
  ["${( aws_vpc.net[ var.zones[0] ].id )}", '${aws_vpc.net["a"].id}'],
  ['${"x-${"y-${aws_vpc.a.id}"}"}', "x-y-${aws_vpc.a.id}"],
  ['${"$"}${var.missing}', '${"$"}${var.missing}'],
  ["${var.a + 1 > 2 ? var.zones[0] : null}", '${((var.a + 1) > 2) ? "a" : null}'],
  ["${jsonencode({b = var.on, a = data.x.y.z})}", '${jsonencode({"a" = data.x.y.z, "b" = true})}'],
  ["${try(aws_vpc.a.id, 1)}", "${try(aws_vpc.a.id, 1)}"],
  ["${[for s in aws_subnet.a[*].id : upper(s) if var.on]}", "${[for s in aws_subnet.a[*].id : upper(s) if true]}"],
  ["${max(var.zones...)}", '${max(["a", "b"]...)}'],
  ["%{ if var.on }x%{ endif }", "%{ if var.on }x%{ endif }"],
  ['${"never closed', '${"never closed'],
])("%s stays an expression, in one spelling", (template, left) => {
  expect(evaluate(template)).toBe(left);
});
