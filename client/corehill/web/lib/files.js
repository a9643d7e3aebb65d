// Source files in and out. The server does the rest of the cleaning, as for any client.

import { MAX_SOURCE_BYTES } from "./constants.js";

const MAX_FILE_BYTES = 2 * (MAX_SOURCE_BYTES + 1);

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

/** @param {Uint8Array} bytes */
function unicodeOf(bytes) {
  try {
    return new TextDecoder(markedEncoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

/** The code pages on offer: each one's label, its name, and the languages that mostly use it. */
export const CODE_PAGES = [
  ["windows-1252", "Western European (Windows-1252)", ""],
  ["windows-1250", "Central European (Windows-1250)", "cs hr hu pl ro sk sl"],
  ["windows-1251", "Cyrillic (Windows-1251)", "be bg kk mk ru sr uk"],
  ["koi8-u", "Cyrillic (KOI8)", ""],
  ["ibm866", "Cyrillic (DOS 866)", ""],
  ["shift_jis", "Japanese (Shift-JIS)", "ja"],
  ["euc-jp", "Japanese (EUC-JP)", ""],
  ["big5", "Traditional Chinese (Big5)", "zh-TW zh-HK zh-Hant"],
  ["gbk", "Simplified Chinese (GBK)", "zh"],
  ["euc-kr", "Korean (EUC-KR)", "ko"],
  ["windows-1253", "Greek (Windows-1253)", "el"],
  ["windows-1254", "Turkish (Windows-1254)", "tr"],
  ["windows-1255", "Hebrew (Windows-1255)", "he"],
  ["windows-1256", "Arabic (Windows-1256)", "ar fa"],
  ["windows-1257", "Baltic (Windows-1257)", "et lt lv"],
  ["windows-874", "Thai (Windows-874)", "th"],
];

/**
 * The code page to try first, or null for a file in Unicode.
 * @param {Blob} file
 */
export async function likelyCodePage(file) {
  const bytes = new Uint8Array(await file.slice(0, MAX_FILE_BYTES).arrayBuffer());
  if (unicodeOf(bytes) !== null) return null;
  // Western words have an accent here and there. Other scripts have run after run of high bytes.
  const western = !/\P{ASCII}{3}|(\P{ASCII}[@-~]){3}/u.test(new TextDecoder("windows-1252").decode(bytes));
  const pages = (western ? [] : navigator.languages).map((spoken) =>
    CODE_PAGES.find(([, , tags]) => tags.split(" ").some((tag) => `${spoken}-`.startsWith(`${tag}-`))),
  );
  return (pages.find(Boolean) ?? CODE_PAGES[0])[0];
}

/**
 * The text of a file in UTF-8 or UTF-16, or else in `codePage`.
 * @param {Blob} file
 */
export async function readSource(file, codePage = "windows-1252") {
  const tooLong = new Error("The file is longer than the limit of 65,536 bytes. Shorten it.");
  if (file.size > MAX_FILE_BYTES) throw tooLong;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = unicodeOf(bytes) ?? new TextDecoder(codePage).decode(bytes);
  const kind = Object.entries(DOCUMENTS).find(([start]) => text.startsWith(start))?.[1];
  if (kind || text.includes("\0")) {
    throw new Error(`The file is ${kind ?? "binary data or UTF-32"}. Save it as plain text (UTF-8).`);
  }
  if (new Blob([text]).size > MAX_SOURCE_BYTES) throw tooLong;
  return text.replace(/\r\r\n|\r\n|[\r\x85\u2028\u2029]/g, "\n");
}

/** @param {string} name @param {string | Blob} content */
export function download(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
