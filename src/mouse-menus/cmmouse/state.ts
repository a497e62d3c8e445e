import type { CmMouseState, Shared } from "../stored/cmmouse.js";

export function newState(session: string, shared?: Shared): CmMouseState {
  return {
    session,
    shared: shared ?? { loaded: null, variables: new Map(), clipboard: "", lastMenu: null, conversation: null },
    jobs: [],
    outcomes: new Map(),
    nextJob: 1,
    dialog: null,
    answer: null,
    gesture: { held: null, pending: null },
    marked: null,
    pasting: null,
    pasted: null,
    deferred: null,
    typingAt: 0,
    beepUntil: null,
    showsCursor: false,
  };
}
