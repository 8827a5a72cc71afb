#include <eave/program/program.h>

int main(int argc, char **argv) {
  return eave::run_program(argc, argv);
}
