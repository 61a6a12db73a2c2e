import type { AddCommand } from "./shared.js";

export function addDoctor(_command: AddCommand, _signal: AbortSignal): void {}
