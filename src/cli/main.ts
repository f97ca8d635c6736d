#!/usr/bin/env node
import { exitCodes, thrownText } from "./failure.js";
import { run } from "./program.js";
import { printError } from "./terminal.js";

// The user's modules run in this process. Nothing they do may be taken for the result of a check: neither the exit
// code 0 of a call to process.exit(), nor the 1 that Node gives a crash.
const outcome: { exitCode?: number; crashed?: true } = {};

process.on("uncaughtException", (error) => {
  printError(thrownText(error));
  outcome.crashed = true;
  process.exit();
});

process.on("exit", () => {
  const { exitCode, crashed } = outcome;
  if (exitCode === undefined && !crashed) {
    printError("A module ended the process, or waits for something that never happens");
  }
  process.exitCode = crashed ? exitCodes.error : (exitCode ?? exitCodes.error);
});

const streams = [process.stdout, process.stderr];
const writers = streams.map((stream) => stream.write.bind(stream));

for (const stream of streams) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop early.
    if (error.code !== "EPIPE") throw error;
  });
}

outcome.exitCode = await run(process.argv);

// A module may have left a timer or a connection open.
await Promise.all(writers.map((write) => new Promise((flushed) => write("", flushed))));
setTimeout(() => process.exit(), 100).unref();
