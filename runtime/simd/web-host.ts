import { decode, ENCODER } from "../bytes.js";
import { type Host, validLength } from "../host.js";
import { isAscii } from "../web-host.js";
import { fastPaths } from "./fast-paths.js";

export const fastWebHost: Host = {
  validLength,
  isAscii,
  ...fastPaths((buffer) => {
    const singleByte = new TextDecoder("latin1");
    return {
      write: (text, start) => ENCODER.encodeInto(text, new Uint8Array(buffer, start)).written,
      utf8: (start, end) => decode(new Uint8Array(buffer, start, end - start)),
      singleByte: (start, end) => singleByte.decode(new Uint8Array(buffer, start, end - start)),
    };
  }),
};
