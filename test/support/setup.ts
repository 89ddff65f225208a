// cdktf records a stack trace for every token. jest maps each through source maps, which is slow, and no test reads them.
jest.mock("cdktf/lib/tokens/private/stack-trace", () => ({ captureStackTrace: () => [] }));

// cdktf loads this and its 250 modules for every test file. It only uses it to zip an asset, in a process of its own.
jest.mock("archiver", () => ({}));

// Terraform is a Go program. In a small run, its garbage collector and idle threads take a third of the time.
// So it collects rarely, on one thread. The benchmark keeps Go's defaults.
Object.assign(process.env, { GOGC: "800", GOMAXPROCS: "1" });
