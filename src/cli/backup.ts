import { backUp } from '../store/backup.js';
import { Progress } from '../store/progress.js';
import { createLog } from '../venue/log.js';

export async function backup(store: string, copy: string): Promise<void> {
  const bytes = await backUp(store, copy, new Progress(createLog('info', 'text'), 'Checking the copy'));
  console.log(
    `Copied ${bytes.toLocaleString('en-US')} bytes to ${copy}. To use the copy, give that folder to --store.`,
  );
}
