export interface SourcePackage {
  readonly name: string;
  readonly version: string;
  /** As package.json has it, such as "MIT". */
  readonly licence: string | undefined;
  /** The copyright lines of its licence file, or failing that of its code. They are a stranger's text. */
  readonly notices: readonly string[];
}

/** A file whose top level ran. */
export interface ReachedSource {
  /** As in an `Origin`: from the entry file's folder, or for a package its name and the path inside it. */
  readonly path: string;
  /** SHA-256 in hexadecimal, of the text as UTF-8 with LF line ends. */
  readonly digest: string;
  readonly package: SourcePackage | undefined;
}
