import type { FatDrive } from "./fat-drive.js";

/**
 * Notices sectors that a guest writes directly and that no file comes to own. A DOS of the guest's own writes every
 * file that way, and the FAT only afterwards, so what a deleted file leaves behind is told apart by having been owned.
 */
export class StraySectors {
  private readonly unowned = new Set<number>();

  constructor(private readonly drive: FatDrive) {
    drive.watchSectors((sector) => {
      if (drive.isFreeSector(sector)) this.unowned.add(sector);
      else if (drive.isTableSector(sector)) this.forgetOwned();
    });
  }

  get exist(): boolean {
    this.forgetOwned();
    return this.unowned.size > 0;
  }

  private forgetOwned(): void {
    for (const sector of this.unowned) if (!this.drive.isFreeSector(sector)) this.unowned.delete(sector);
  }
}
