import { useEffect, useRef } from "../vendor/preact.js";

/** A ref for a `<dialog>`, which opens as a modal once it is drawn. */
export function useModal() {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useEffect(() => dialog.current?.showModal(), []);
  return dialog;
}
