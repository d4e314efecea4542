import type { Body } from '../../workers/multipart.js';
import type { FileOptions } from '../schema/file-options.js';
import type { StoredMatrixInfo } from '../schema/job.js';
import type { Page, Store } from './backend.js';
import { discard, type IoPool } from './io.js';
import { unknownMatrix } from './refusals.js';
import { refuseIfPastShare } from './retention.js';
import type { JobSettings } from './settings.js';

/** Each owner's stored matrices and vectors. */
export class Matrices {
  constructor(
    private readonly store: Store,
    private readonly io: IoPool,
    private readonly settings: JobSettings,
  ) {}

  async add(owner: string, body: Body, options: FileOptions): Promise<StoredMatrixInfo> {
    const {
      blob,
      warnings = [],
      arrays,
      ...described
    } = await this.io.run(owner, 'prepareUpload', body.bytes, () => ({
      body,
      options,
    }));
    try {
      await refuseIfPastShare(this.store, this.settings, owner, blob.size);
      const info = { id: blob.id, ...described, bytes: blob.size, createdAt: new Date().toISOString() };
      // Warnings and arrays are about this file, and another may have the same content.
      return {
        ...(await this.store.addMatrix(owner, info, blob)),
        ...(warnings.length > 0 && { warnings }),
        arrays,
      };
    } finally {
      discard([blob.content]);
    }
  }

  async get(owner: string, id: string): Promise<StoredMatrixInfo> {
    const info = await this.store.getMatrix(owner, id);
    if (!info) throw unknownMatrix(id);
    return info;
  }

  list(owner: string, page: Page): Promise<StoredMatrixInfo[]> {
    return this.store.listMatrices(owner, page);
  }

  /** Jobs that were accepted with it keep their hold on its content. */
  async delete(owner: string, id: string): Promise<void> {
    if (!(await this.store.deleteMatrix(owner, id))) throw unknownMatrix(id);
  }
}
