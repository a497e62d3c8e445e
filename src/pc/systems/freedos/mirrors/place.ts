import type { DrivePath } from "../../../../drives/drive.js";

/** Where an entry now is on a drive. What lies in a directory follows it when it is moved. */
export class Place {
  /** Once this is set, nothing pushes the entry aside. */
  isFinal = false;
  private readonly children = new Map<string, Place>();

  /** The root has neither a directory nor a name. */
  constructor(
    private directory?: Place,
    private name = "",
  ) {
    directory?.children.set(name, this);
  }

  get path(): DrivePath {
    return this.directory?.pathOf(this.name) ?? [];
  }

  get parent(): Place {
    return this.directory ?? this;
  }

  pathOf(name: string): DrivePath {
    return [...this.path, name];
  }

  child(name: string): Place | undefined {
    return this.children.get(name);
  }

  moveTo(directory: Place, name: string): void {
    this.directory?.children.delete(this.name);
    this.directory = directory;
    this.name = name;
    directory.children.set(name, this);
  }
}
