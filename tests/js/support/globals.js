// Node 18, which Debian 12 has, does not make `crypto` a global as browsers do.

import { webcrypto } from "node:crypto";

if (!globalThis.crypto) Object.assign(globalThis, { crypto: webcrypto });
