export const isUrl = (location: string): boolean => /^https?:\/\//i.test(location);

interface UrlParts {
  readonly scheme: string;
  /** All that may be a user's name and password, with its `@`. */
  readonly login: string;
  readonly rest: string;
}

/** Goes by the text and not by the standard, since a password with a `/` or `#` in it makes no valid URL, or a wrong one. */
function splitLogin(url: string): UrlParts {
  const start = url.indexOf("//") + 2;
  const mayHaveLogin = /^[^/?#]*[:@]/.test(url.slice(start));
  const end = mayHaveLogin ? Math.max(start, url.lastIndexOf("@") + 1) : start;
  return { scheme: url.slice(0, start), login: url.slice(start, end), rest: url.slice(end) };
}

/** Whether what the standard takes for the host and the path may in truth be part of a password. */
export function hasDoubtfulLogin(url: string): boolean {
  return /[/?#]/.test(splitLogin(url).login);
}

/** A path, or a URL without its password and query, which may be secret. That goes for a URL that cannot be used, too. */
export function publicName(location: string): string {
  if (!/^\s*[a-z][a-z\d+.-]+:\/\//i.test(location)) return location;
  const { scheme, login, rest } = splitLogin(location);
  const path = rest.replace(/[?#][\s\S]*/, "");
  if (!hasDoubtfulLogin(location)) return scheme + path;
  // After a question mark, even the text past the last `@` may be the query's.
  return login.includes("?") ? `${scheme}…` : `${scheme}…@${path}`;
}

/** Puts stars for the secrets of each URL in a text, and keeps its length. */
export function maskSecrets(text: string): string {
  const stars = (secret: string): string => "*".repeat(secret.length);
  return text.replace(/(?<=")https?:\/\/[^"\n]*|(?<=')https?:\/\/[^'\n]*|https?:\/\/\S*/gi, (url) => {
    const { scheme, login, rest } = splitLogin(url);
    // A parameter with braces is a template's.
    const shown = login.includes("?") ? stars(rest) : rest.replace(/(?<=\?(?:.*&)?)[^&{]+(?=&|$)/g, stars);
    return scheme + login.replace(/[\s\S]*(?=@)/, stars) + shown;
  });
}
