/* Times hypre's BoomerAMG on one matrix, as a preconditioner of GMRES, for several settings.
 *
 *   hypre_amg FOLDER TOLERANCE REPEATS
 *
 * FOLDER holds the raw arrays start, column (int32), value and rhs (float64). For setting k, the
 * solution goes to FOLDER/solution-k, and one line of JSON to standard output. */
#include <HYPRE.h>
#include <HYPRE_krylov.h>
#include <HYPRE_parcsr_ls.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
  const char* name;
  int coarsening;    /* 1: two-pass Ruge-Stueben, 6: Falgout, 8: PMIS, 10: HMIS */
  int interpolation; /* 0: classical, 6: extended+i */
  int mostWeights;   /* in a row of the interpolation; 0 for no limit */
  int cfRelaxation;
  int aggressiveLevels;
} Setting;

static const Setting kSettings[] = {
    {"HMIS, extended+i", 10, 6, 4, 0, 0},
    {"HMIS, extended+i, C/F relaxation", 10, 6, 4, 1, 0},
    {"HMIS, classical", 10, 0, 0, 0, 0},
    {"HMIS, one aggressive level", 10, 6, 4, 0, 1},
    {"PMIS, extended+i", 8, 6, 4, 0, 0},
    {"Ruge-Stüben, classical", 1, 0, 0, 0, 0},
    {"Ruge-Stüben, classical, C/F relaxation", 1, 0, 0, 1, 0},
};

static void fail(const char* name) {
  perror(name);
  exit(1);
}

static FILE* openIn(const char* folder, const char* name, const char* mode) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE* file = fopen(path, mode);
  if (!file) fail(path);
  return file;
}

static void* readArray(const char* folder, const char* name, long* bytes) {
  FILE* file = openIn(folder, name, "rb");
  fseek(file, 0, SEEK_END);
  *bytes = ftell(file);
  rewind(file);
  void* data = malloc(*bytes);
  if (!data || fread(data, *bytes, 1, file) != 1) fail(name);
  fclose(file);
  return data;
}

static HYPRE_ParVector makeVector(int n, const int* rows, double* values, HYPRE_IJVector* handle) {
  HYPRE_ParVector vector;
  HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, n - 1, handle);
  HYPRE_IJVectorSetObjectType(*handle, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(*handle);
  HYPRE_IJVectorSetValues(*handle, n, rows, values);
  HYPRE_IJVectorAssemble(*handle);
  HYPRE_IJVectorGetObject(*handle, (void**)&vector);
  return vector;
}

/* Returns the processor time of set-up plus solve. */
static double solve(const Setting* setting, HYPRE_ParCSRMatrix a, HYPRE_ParVector b,
                    HYPRE_ParVector x, double tolerance, int* iterations) {
  HYPRE_Solver amg, gmres;
  HYPRE_BoomerAMGCreate(&amg);
  HYPRE_BoomerAMGSetMaxIter(amg, 1);
  HYPRE_BoomerAMGSetTol(amg, 0);
  HYPRE_BoomerAMGSetCoarsenType(amg, setting->coarsening);
  HYPRE_BoomerAMGSetInterpType(amg, setting->interpolation);
  HYPRE_BoomerAMGSetPMaxElmts(amg, setting->mostWeights);
  HYPRE_BoomerAMGSetRelaxOrder(amg, setting->cfRelaxation);
  HYPRE_BoomerAMGSetAggNumLevels(amg, setting->aggressiveLevels);
  HYPRE_BoomerAMGSetCycleRelaxType(amg, 3, 1); /* forward Gauss-Seidel going down */
  HYPRE_BoomerAMGSetCycleRelaxType(amg, 4, 2); /* backward going up */
  HYPRE_BoomerAMGSetKeepTranspose(amg, 1);
  HYPRE_ParCSRFlexGMRESCreate(MPI_COMM_WORLD, &gmres);
  HYPRE_ParCSRFlexGMRESSetKDim(gmres, 20);
  HYPRE_ParCSRFlexGMRESSetMaxIter(gmres, 200);
  HYPRE_ParCSRFlexGMRESSetTol(gmres, tolerance);
  HYPRE_ParCSRFlexGMRESSetPrecond(gmres, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
  HYPRE_ParVectorSetConstantValues(x, 0);

  const clock_t started = clock();
  HYPRE_ParCSRFlexGMRESSetup(gmres, a, b, x);
  HYPRE_ParCSRFlexGMRESSolve(gmres, a, b, x);
  const double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;

  HYPRE_ParCSRFlexGMRESGetNumIterations(gmres, iterations);
  HYPRE_ParCSRFlexGMRESDestroy(gmres);
  HYPRE_BoomerAMGDestroy(amg);
  HYPRE_ClearAllErrors();
  return seconds;
}

int main(int argc, char** argv) {
  if (argc != 4) {
    fputs("usage: hypre_amg FOLDER TOLERANCE REPEATS\n", stderr);
    return 2;
  }
  const char* folder = argv[1];
  long bytes;
  int* start = readArray(folder, "start", &bytes);
  int* column = readArray(folder, "column", &bytes);
  double* value = readArray(folder, "value", &bytes);
  double* values = readArray(folder, "rhs", &bytes);
  const int n = (int)(bytes / sizeof(double));
  int* rows = malloc(n * sizeof(int));
  int* lengths = malloc(n * sizeof(int));
  if (!rows || !lengths) fail("malloc");
  for (int i = 0; i < n; ++i) {
    rows[i] = i;
    lengths[i] = start[i + 1] - start[i];
  }

  MPI_Init(NULL, NULL);
  HYPRE_Init();
  HYPRE_IJMatrix matrix;
  HYPRE_ParCSRMatrix a;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, n - 1, 0, n - 1, &matrix);
  HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
  HYPRE_IJMatrixInitialize(matrix);
  HYPRE_IJMatrixSetValues(matrix, n, lengths, rows, column, value);
  HYPRE_IJMatrixAssemble(matrix);
  HYPRE_IJMatrixGetObject(matrix, (void**)&a);
  HYPRE_IJVector rhs, solution;
  HYPRE_ParVector b = makeVector(n, rows, values, &rhs);
  HYPRE_ParVector x = makeVector(n, rows, values, &solution);

  for (int k = 0; k < (int)(sizeof kSettings / sizeof *kSettings); ++k) {
    double best = 0;
    int iterations = 0;
    for (int repeat = 0; repeat < atoi(argv[3]); ++repeat) {
      const double seconds = solve(&kSettings[k], a, b, x, atof(argv[2]), &iterations);
      if (repeat == 0 || seconds < best) best = seconds;
    }
    char name[32];
    snprintf(name, sizeof name, "solution-%d", k);
    HYPRE_IJVectorGetValues(solution, n, rows, values);
    FILE* file = openIn(folder, name, "wb");
    if (fwrite(values, bytes, 1, file) != 1 || fclose(file) != 0) fail(name);
    printf("{\"setting\": \"%s\", \"seconds\": %g, \"iterations\": %d}\n", kSettings[k].name, best,
           iterations);
  }
  HYPRE_Finalize();
  MPI_Finalize();
  return 0;
}
