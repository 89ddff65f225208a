import typescript from "typescript-eslint";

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
  { files: ["test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
);
