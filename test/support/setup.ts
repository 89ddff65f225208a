// cdktf records a stack trace for every token. jest maps each through source maps, which is slow, and no test reads them.
jest.mock("cdktf/lib/tokens/private/stack-trace", () => ({ captureStackTrace: () => [] }));

// Terraform is a Go program. In a small run, its garbage collector and idle threads take a third of the time.
// The limit starts the collector again for a large one. The benchmark keeps Go's defaults.
Object.assign(process.env, { GOGC: "off", GOMEMLIMIT: "1GiB", GOMAXPROCS: "1" });
