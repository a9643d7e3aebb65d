// Only a secure page has a clipboard, so whatever is copied is shown too.

/** Says whether it worked. @param {string} text */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
