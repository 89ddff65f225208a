import typescript from "typescript-eslint";

/** A folder of `src` imports only from the folders before it. */
const LAYERS = [
  ["util"],
  ["net"],
  ["terraform"],
  ["identity"],
  ["review"],
  ["core"],
  ["lock"],
  ["files"],
  ["aws", "azure"],
  ["migrate"],
  ["testing", "cli"],
];
const PURE = ["util", "net", "terraform", "identity", "review", "migrate"];

export default typescript.config(
  { ignores: ["lib", "dist", "coverage", ".cache", "**/cdktf.out"] },
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      // Optional and heavy packages are loaded on first use.
      "@typescript-eslint/no-require-imports": "off",
      "no-restricted-imports": [
        "error",
        ...["aws", "azurerm"].map((provider) => ({
          name: `@cdktf/provider-${provider}`,
          message: "The root index takes seconds to load. Import from lib/<resource>.",
        })),
      ],
    },
  },
  ...LAYERS.flatMap((folders, level) =>
    folders.map((folder) => {
      const later = [...LAYERS.slice(level + 1).flat(), ...folders.filter((other) => other !== folder)];
      const patterns = [
        { regex: `^(\\.\\./)+(${later.join("|")})(/|$)`, message: "See the layout in docs/architecture.md." },
        ...(PURE.includes(folder)
          ? [{ regex: "^(cdktf|constructs|(\\.\\./)+core)(/|$)", message: "This folder is pure." }]
          : []),
      ];
      return {
        files: [`src/${folder}/**`],
        rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
      };
    }),
  ),
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
);
