// Runs a test binary that was built for wasm32-unknown-unknown. It cannot print, but a failed
// test traps, which makes Node exit with an error.
const bytes = require("fs").readFileSync(process.argv[2]);
const { exports: program } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
process.exit(program.main(0, 0));
