export async function buildPage(_plan: unknown, _files: unknown): Promise<string> {
  return "";
}
