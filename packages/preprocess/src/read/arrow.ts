import { native } from "@foretide/core-native";
import { CompressionType, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import { columnsFromArrow } from "../table/arrow.js";
import type { Column } from "../table/column.js";
import { checkLengths } from "./arrow-lengths.js";
import { unreadable } from "./columnar.js";
import { type Limits, requireSize } from "./options.js";

function unpackLz4(packed: Uint8Array, size: number): Uint8Array {
  const bytes = native.unpackLz4(packed, size);
  if (bytes) return bytes;
  throw new Error("its packed data is damaged");
}

const DECODERS = [
  [CompressionType.LZ4_FRAME, unpackLz4],
  [
    CompressionType.ZSTD,
    (packed: Uint8Array, size: number) => decompressZstd(packed, new Uint8Array(size)),
  ],
] as const;

/** Reads an Arrow file or stream; Feather is the same format. */
export function readArrow(bytes: Uint8Array, name: string, limits: Limits): Column[] {
  let unpacked = 0;
  // The codecs are global, but nothing else runs before this function returns.
  for (const [type, unpack] of DECODERS) {
    const decode = (packed: Uint8Array, size: number): Uint8Array => {
      unpacked += size;
      requireSize(name, { bytes: unpacked }, limits);
      return unpack(packed, size);
    };
    setCompressionCodec(type, { decode, encode: (plain) => plain });
  }
  try {
    requireSize(name, { bytes: 8 * checkLengths(bytes) }, limits);
    const table = tableFromIPC(bytes, { useBigInt: true, useDecimalInt: true });
    const columns = table.numCols;
    if (columns === 0) throw new Error("it has no columns");
    requireSize(name, { bytes: 8 * table.numRows * columns, columns }, limits);
    return columnsFromArrow(table);
  } catch (cause) {
    throw unreadable(name, "Arrow", cause);
  }
}
