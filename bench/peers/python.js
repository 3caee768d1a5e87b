// Landlab, fastscapelib and Badlands, each installed on first use into a virtual environment.
import { existsSync } from 'node:fs';

import { inProject } from '../harness/paths.js';
import { execute } from '../harness/process.js';

export const VERSIONS = { landlab: '2.11.0', fastscapelib: '0.3.0', badlands: '2.3.1' };

// Landlab needs requireit, whose version 0.9 installs on Python 3.11 but does not load there.
const ALSO_REQUIRED = { landlab: ['requireit<0.9'], fastscapelib: [] };

// Badlands needs an older NumPy than the others take.
const folderOf = (peer) => inProject(`build-peers/${peer === 'badlands' ? peer : 'diffusion'}`);
const pythonOf = (peer) =>
  `${folderOf(peer)}/${process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python'}`;
const ENVIRONMENT = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  // Where these are set, they hold OpenBLAS to slower kernels.
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

/** Whether the peer is ready. If not, the reason has gone to standard error. */
export async function install(peer) {
  const [folder, python] = [folderOf(peer), pythonOf(peer)];
  try {
    if (!existsSync(python)) await execute('python3', ['-m', 'venv', folder]);
    if (peer === 'badlands') {
      await execute('sh', [inProject('bench/peers/install-badlands.sh'), folder, VERSIONS[peer]]);
    } else {
      const packages = [`${peer}==${VERSIONS[peer]}`, ...ALSO_REQUIRED[peer]];
      await execute(python, ['-m', 'pip', 'install', '--quiet', '--prefer-binary', ...packages]);
    }
    await execute(python, ['-c', `import ${peer}`]);
    return true;
  } catch (error) {
    console.error(`${peer} could not be installed: ${error.message}`);
    return false;
  }
}

export async function runPeer(peer, problem, script = 'diffusion.py') {
  const args = [inProject(`bench/peers/${script}`), peer, JSON.stringify(problem)];
  return JSON.parse(await execute(pythonOf(peer), args, { env: ENVIRONMENT }));
}
