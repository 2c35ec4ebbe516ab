import { CHUNK_BYTES } from "../../base/bytes.js";
import { block } from "../../base/waiting.js";
import { builtin, codeOf, fs, NOT_PERMITTED, nodeProcess, paths, type Stats, tidy, unless } from "./builtins.js";
import { OpenFile, withFile, writeWhole } from "./open-file.js";

/** The ways in which a system refuses to rename over a file that may yet be written: a mount point, a sticky folder, a lock. */
const NOT_REPLACEABLE = ["EBUSY", "EXDEV", "EPERM", "EACCES"];
const FOLDER_IS_CLOSED = ["EACCES", "EPERM", "EROFS"];
const NOT_ALLOWED_HERE = ["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"];
/** On Windows a virus scanner or an indexer may hold a new file for a moment. */
const WINDOWS_PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];
const LONGEST_STEM = 50;

function hiddenName(folder: string, target: string, ending: string): string {
  const unique = Math.random().toString(36).slice(2);
  return paths.join(folder, `.${paths.basename(target).slice(0, LONGEST_STEM)}.${unique}.${ending}`);
}

function rename(from: string, to: string): true {
  for (const pause of nodeProcess.platform === "win32" ? WINDOWS_PAUSES_MS : []) {
    if (unless(NOT_REPLACEABLE, () => renameOnce(from, to))) return true;
    block(pause);
  }
  return renameOnce(from, to);
}

function renameOnce(from: string, to: string): true {
  fs.renameSync(from, to);
  return true;
}

/** Writes over what the open file holds. Node's own copy would delete it on failure. */
function copyInto(from: string, descriptor: number): void {
  const buffer = new Uint8Array(CHUNK_BYTES);
  withFile(from, "r", (source) => {
    let size = 0;
    for (let length = -1; length !== 0; size += length) {
      length = fs.readSync(source, buffer, 0, CHUNK_BYTES, null);
      writeWhole(descriptor, buffer.subarray(0, length));
    }
    fs.ftruncateSync(descriptor, size);
  });
}

/** Under its permission model, Node changes a file's rights only by its path. */
function changeRights(byDescriptor: () => void, byPath: () => void): void {
  unless(NOT_ALLOWED_HERE, () => {
    try {
      byDescriptor();
    } catch (error) {
      if (codeOf(error) !== NOT_PERMITTED) throw error;
      byPath();
    }
  });
}

/** Deno's `access` needs one more permission, to learn who the user is. */
function checkWritable(path: string): void {
  if (nodeProcess.versions.deno) fs.closeSync(fs.openSync(path, "r+"));
  else fs.accessSync(path, fs.constants.W_OK);
}

/** Says whether the new file now has the old one's owner, group and permissions, as far as its disk knows such things. */
function passOnRights(descriptor: number, path: string, { uid, gid, mode }: Stats): boolean {
  const own = fs.fstatSync(descriptor);
  if (own.uid !== uid || own.gid !== gid)
    changeRights(
      () => fs.fchownSync(descriptor, uid, gid),
      () => fs.lchownSync(path, uid, gid),
    );
  const now = fs.fstatSync(descriptor);
  if (now.uid !== uid || now.gid !== gid) return false;
  changeRights(
    () => fs.fchmodSync(descriptor, mode & 0o777),
    () => fs.chmodSync(path, mode & 0o777),
  );
  return true;
}

/** New contents for a file. They wait in a temporary file, and putting them in place can be undone. */
export class Replacement {
  readonly file: OpenFile;
  readonly target: string;
  /** Where the old contents are kept while they may still be needed. */
  backup: string | undefined;
  private readonly temporary: string;
  private readonly existed: boolean;
  /** If not, the contents are copied into the target, which so keeps its owner and its place. */
  private mayRename = true;
  private state: "waiting" | "displaced" | "renamed" | "overwritten" = "waiting";

  constructor(target: string, old: Stats | undefined) {
    this.target = target;
    this.existed = old !== undefined;
    if (old) checkWritable(target);
    // Nobody may read it who could not read the old file.
    const create = (path: string): number => fs.openSync(path, "wx", old ? 0o600 : 0o666);
    this.temporary = hiddenName(paths.dirname(target), target, "tmp");
    let descriptor = unless(old ? FOLDER_IS_CLOSED : [], () => create(this.temporary));
    if (descriptor === undefined) {
      this.mayRename = false;
      this.temporary = hiddenName(builtin("os").tmpdir(), target, "tmp");
      descriptor = create(this.temporary);
    }
    this.file = new OpenFile(descriptor);
    try {
      if (old && this.mayRename) this.mayRename = passOnRights(descriptor, this.temporary, old);
    } catch (error) {
      this.discard();
      throw error;
    }
  }

  /** Adds to the contents after `file` is closed. If they have been removed meanwhile, it fails rather than begin again. */
  append(bytes: Uint8Array): void {
    withFile(this.temporary, fs.constants.O_WRONLY | fs.constants.O_APPEND, (descriptor) => writeWhole(descriptor, bytes));
  }

  /** A rename is all or nothing, so the last of a run's files needs no way back. */
  commit(isLast: boolean): void {
    if (this.mayRename && unless(this.existed ? NOT_REPLACEABLE : [], () => this.renameOver(isLast))) return;
    this.undo();
    this.overwrite();
  }

  /** Puts back what was there. If this fails, `backup` still has it. */
  undo(): void {
    const { state, backup, target } = this;
    if (state === "overwritten") withFile(target, "r+", (descriptor) => copyInto(backup!, descriptor));
    else if (state !== "waiting" && backup) rename(backup, target);
    else if (state !== "waiting") fs.unlinkSync(target);
    this.state = "waiting";
    this.dropBackup();
  }

  /** Removes the temporary file. */
  discard(): void {
    tidy(() => this.file.close());
    if (this.state !== "renamed") tidy(() => fs.unlinkSync(this.temporary));
  }

  dropBackup(): void {
    const { backup } = this;
    if (backup) tidy(() => fs.unlinkSync(backup));
    this.backup = undefined;
  }

  private renameOver(isLast: boolean): true {
    if (this.existed && !isLast) this.setOldAside();
    rename(this.temporary, this.target);
    this.state = "renamed";
    return true;
  }

  /** A second link keeps the target in place meanwhile. On a disk without links it is moved. */
  private setOldAside(): void {
    const backup = this.backupName();
    if (!tidy(() => fs.linkSync(this.target, backup))) {
      rename(this.target, backup);
      this.state = "displaced";
    }
    this.backup = backup;
  }

  private overwrite(): void {
    const backup = this.backupName();
    this.backup = backup;
    withFile(backup, "wx", (descriptor) => copyInto(this.target, descriptor));
    withFile(this.target, "r+", (descriptor) => {
      this.state = "overwritten";
      copyInto(this.temporary, descriptor);
    });
  }

  private backupName(): string {
    return hiddenName(paths.dirname(this.temporary), this.target, "old");
  }
}
