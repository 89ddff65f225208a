export function withEnvironment(variables, action) {
  const { env } = process;
  process.env = { ...env, ...variables };
  try {
    return action();
  } finally {
    process.env = env;
  }
}
