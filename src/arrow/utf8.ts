interface Utf8Checks {
  readonly isAscii: (bytes: Uint8Array) => boolean;
  readonly isUtf8: (bytes: Uint8Array) => boolean;
}

/** Long text is validated in pieces of this many bytes, since it may not fit in one string. */
const pieceSize = 2 ** 24;

export const portableChecks: Utf8Checks = {
  isAscii(bytes) {
    for (let i = 0; i < bytes.length; i++) if (bytes[i]! >= 0x80) return false;
    return true;
  },
  isUtf8(bytes) {
    const decoder = new TextDecoder("utf-8", { fatal: true });
    try {
      for (let start = 0; start < bytes.length; start += pieceSize) {
        decoder.decode(bytes.subarray(start, start + pieceSize), { stream: start + pieceSize < bytes.length });
      }
      return true;
    } catch {
      return false;
    }
  },
};

export let { isAscii, isUtf8 } = portableChecks;

/** An engine calls this with Node's own checks, which are up to a hundred times faster. */
export function useUtf8Checks(checks: Utf8Checks): void {
  ({ isAscii, isUtf8 } = checks);
}

/** Whether a byte is the second, third or fourth of a character. */
export const isContinuation = (byte: number): boolean => byte >>> 6 === 0b10;
