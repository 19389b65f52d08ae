/* Built alone, for any x86-64 processor: tells a wheel which of its builds this one can run. */
int rarefy_processor_level(void) {
  __builtin_cpu_init();
  if (__builtin_cpu_supports("x86-64-v4")) return 4;
  return __builtin_cpu_supports("x86-64-v3") ? 3 : 1;
}
