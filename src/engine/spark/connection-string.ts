import { EngineError } from "../../schema/errors.js";

/** What `sc://host:port/;name=value;…` says. */
export interface Connection {
  /** `host:port`, the only part that messages may show. */
  readonly address: string;
  readonly loopback: boolean;
  readonly tls: boolean;
  readonly token: string | undefined;
  readonly userId: string | undefined;
  readonly userAgent: string | undefined;
  readonly sessionId: string | undefined;
  readonly maxMessageBytes: number | undefined;
  /** Every other parameter: Spark sends those as headers. */
  readonly headers: ReadonlyMap<string, string>;
}

const defaultPort = 15002;
const shape = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/is;
const loopbackHost = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])$/i;
const uuid = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

// No error quotes the text: a mistyped string may have its token anywhere.
const refusal = (reason: string) => new EngineError(`Bad Spark connection string: ${reason}`);

export function parseConnectionString(text: string): Connection {
  const [, host, digits, rest = ""] = (typeof text === "string" && shape.exec(text.trim())) || [];
  if (host === undefined) throw refusal("write it as sc://host:port or sc://host:port/;name=value;name=value");
  const port = Number(digits ?? defaultPort);
  if (port < 1 || port > 65_535) throw refusal("the port must be from 1 to 65535");

  const parameters = parseParameters(rest);
  const take = (name: string, pattern = /./s, rule = "must not be empty") => {
    const value = parameters.get(name);
    parameters.delete(name);
    if (value !== undefined && !pattern.test(value)) throw refusal(`${name} ${rule}`);
    return value;
  };
  const loopback = loopbackHost.test(host);
  const token = take("token", /^[!-~]+$/, "must be printable ASCII without spaces, and not empty");
  const useSsl = take("use_ssl", /^(?:true|false)$/i, "must be true or false")?.toLowerCase();
  const mustEncrypt = token !== undefined && !loopback;
  if (mustEncrypt && useSsl === "false") {
    throw refusal("a token goes to another machine only over TLS: remove use_ssl=false");
  }
  const maxMessage = take("grpc_max_message_size", /^[1-9]\d{0,9}$/, "must be a number of bytes");
  const userId = take("user_id");
  const userAgent = take("user_agent");
  const sessionId = take("session_id", uuid, "must be a UUID");

  for (const [name, value] of parameters) {
    if (!/^[\w.-]+$/.test(name) || name.endsWith("-bin") || !/^[ -~]*$/.test(value)) {
      throw refusal("a parameter that Spark does not define is sent as a header, so it must be plain ASCII text");
    }
  }
  return {
    address: `${host}:${port}`,
    loopback,
    tls: mustEncrypt || useSsl === "true",
    token,
    userId,
    userAgent,
    sessionId,
    maxMessageBytes: maxMessage === undefined ? undefined : Number(maxMessage),
    headers: parameters,
  };
}

function parseParameters(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const part of text.split(";").filter(Boolean)) {
    const equals = part.indexOf("=");
    if (equals < 1) throw refusal("each parameter is written name=value");
    const name = part.slice(0, equals).toLowerCase();
    if (parameters.has(name)) throw refusal("a parameter is given twice");
    try {
      parameters.set(name, decodeURIComponent(part.slice(equals + 1)));
    } catch {
      throw refusal("write a % in a value as %25");
    }
  }
  return parameters;
}
