// The Arrow library trusts every length in a file, so one damaged byte could make it loop for
// minutes, or read values that are not there. This walks the metadata first, with bounds checked.

/** A FlatBuffers table. Its fields are numbered as in Arrow's Schema.fbs, Message.fbs and File.fbs. */
interface Fields {
  byte(field: number): number;
  long(field: number): number;
  table(field: number): Fields | undefined;
  /** The places of a list's items. */
  items(field: number, size: number): number[];
  tables(field: number): Fields[];
}

const [SCHEMA, DICTIONARY, UNION] = [1, 2, 14];

function insist(holds: boolean): void {
  if (!holds) throw new Error("it is damaged or cut short");
}

/** Throws if a length leads outside the file. Gives the most values that any column claims. */
export function checkLengths(bytes: Uint8Array): number {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const long = (at: number): number => Number(file.readBigUInt64LE(at));
  let [visits, longest] = [0, 0];

  const follow = (pointer: number): Fields => {
    // Tables that point to each other would be walked for ever.
    insist(++visits < file.length);
    const start = pointer + file.readUInt32LE(pointer);
    const index = start - file.readInt32LE(start);
    const place = (field: number): number => {
      const slot = 4 + 2 * field;
      const offset = slot < file.readInt16LE(index) ? file.readInt16LE(index + slot) : 0;
      return offset && start + offset;
    };
    const items = (field: number, size: number): number[] => {
      if (!place(field)) return [];
      const list = place(field) + file.readUInt32LE(place(field));
      const length = file.readUInt32LE(list);
      insist(list + 4 + length * size <= file.length);
      return Array.from({ length }, (_, at) => list + 4 + at * size);
    };
    return {
      byte: (field) => place(field) && file.readUInt8(place(field)),
      long: (field) => place(field) && long(place(field)),
      table: (field) => (place(field) ? follow(place(field)) : undefined),
      items,
      tables: (field) => items(field, 4).map(follow),
    };
  };
  const checkField = (field: Fields): void => {
    if (field.byte(2) === UNION) field.table(3)?.items(1, 4);
    field.tables(6);
    field.tables(5).forEach(checkField);
  };
  const checkSchema = (schema?: Fields): void => {
    schema?.tables(2);
    schema?.tables(1).forEach(checkField);
  };
  const checkBatch = (batch: Fields | undefined, bodyLength: number): void => {
    if (!batch) return;
    for (const node of batch.items(1, 16)) longest = Math.max(longest, long(node), batch.long(0));
    for (const buffer of batch.items(2, 16)) insist(long(buffer) + long(buffer + 8) <= bodyLength);
    for (const count of batch.items(4, 8)) insist(long(count) < file.length);
  };
  /** Gives the place of the next message. */
  const checkMessage = (at: number): number => {
    const start = at + (file.readInt32LE(at) === -1 ? 8 : 4);
    const length = file.readUInt32LE(start - 4);
    if (length === 0) return file.length;
    const message = follow(start);
    const [kind, header, bodyLength] = [message.byte(1), message.table(2), message.long(3)];
    insist(start + length + bodyLength <= file.length);
    message.tables(4);
    if (kind === SCHEMA) checkSchema(header);
    else checkBatch(kind === DICTIONARY ? header?.table(1) : header, bodyLength);
    return start + length + bodyLength;
  };

  if (file.toString("latin1", 0, 6) === "ARROW1") {
    insist(file.toString("latin1", file.length - 6) === "ARROW1");
    const footer = follow(file.length - 10 - file.readUInt32LE(file.length - 10));
    checkSchema(footer.table(1));
    footer.tables(4);
    for (const block of [...footer.items(2, 24), ...footer.items(3, 24)]) checkMessage(long(block));
  } else for (let at = 0; at < file.length; ) at = checkMessage(at);
  return longest;
}
