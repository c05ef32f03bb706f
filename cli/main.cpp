#include "cli/commands/command.h"

int main(int argc, char** argv) { return armlab::cli::main({argv + 1, argv + argc}); }
