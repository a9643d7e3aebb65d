// What the writer has selected in the picture and help panes. A choice in one pane can turn the other's tab.

import { signal } from "../../vendor/preact.js";

/** @typedef {"Replay" | "Why" | "Debug"} PictureTab */
/** @typedef {"Reference" | "Inside" | "Rounds"} HelpTab */

export class Selection {
  pictureTab = signal(/** @type {PictureTab} */ ("Replay"));
  helpTab = signal(/** @type {HelpTab} */ ("Reference"));
  /** The place in the replay that is inspected. */
  place = signal(/** @type {number | null} */ (null));
  /** Without one, the explanation covers the whole match. */
  explainedRound = signal(/** @type {number | undefined} */ (undefined));
  debuggedRound = signal(0);

  /** @param {PictureTab} tab @param {number} [round] Where the debugger starts. */
  showPicture(tab, round = 0) {
    if (tab === "Debug") {
      this.debuggedRound.value = round;
      this.helpTab.value = "Inside";
    } else if (this.helpTab.value === "Inside") {
      this.helpTab.value = "Reference";
    }
    this.pictureTab.value = tab;
  }

  /** @param {HelpTab} tab */
  showHelp(tab) {
    this.helpTab.value = tab;
  }

  /** @param {number | null} place */
  inspect(place) {
    this.place.value = place;
    this.helpTab.value = place === null ? "Reference" : "Inside";
  }

  /** @param {number} [round] */
  explainRound(round) {
    this.explainedRound.value = round;
  }

  /** @param {number} round */
  debugRound(round) {
    this.debuggedRound.value = round;
  }

  leaveDebugger() {
    if (this.pictureTab.value === "Debug") this.showPicture("Replay");
  }
}
