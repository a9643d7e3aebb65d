// Source files in and out. The server does the rest of the cleaning, as for any client.

export const MAX_SOURCE_BYTES = 64 * 1024;

const DOCUMENTS = { "{\\rtf": "rich text", "PK\x03\x04": "a zip or office document", "%PDF": "a PDF" };

/** @param {Uint8Array} bytes */
function markedEncoding(bytes) {
  const mark = (bytes[0] << 8) | bytes[1];
  if (mark === 0xfffe) return "utf-16le";
  if (mark === 0xfeff) return "utf-16be";
  // Without a mark, UTF-16 shows itself by a zero byte beside each ASCII character.
  const [even, odd] = [0, 1].map((side) => bytes.filter((byte, at) => !byte && at % 2 === side).length);
  if (Math.max(even, odd) > bytes.length / 4) return even > odd ? "utf-16be" : "utf-16le";
  return null;
}

/**
 * The text of a file in UTF-8, UTF-16 or Windows-1252.
 * @param {Blob} file
 */
export async function readSource(file) {
  const tooLong = new Error("The file is longer than the limit of 65,536 bytes. Shorten it.");
  if (file.size > 2 * (MAX_SOURCE_BYTES + 1)) throw tooLong;
  const bytes = new Uint8Array(await file.arrayBuffer());
  let text;
  try {
    text = new TextDecoder(markedEncoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  const kind = Object.entries(DOCUMENTS).find(([start]) => text.startsWith(start))?.[1];
  if (kind || text.includes("\0")) {
    throw new Error(`The file is ${kind ?? "binary data or UTF-32"}. Save it as plain text (UTF-8).`);
  }
  if (new Blob([text]).size > MAX_SOURCE_BYTES) throw tooLong;
  return text.replace(/\r\r\n|\r\n|[\r\x85\u2028\u2029]/g, "\n");
}

/** @param {string} name @param {string} text */
export function download(name, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
