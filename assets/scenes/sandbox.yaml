task: sandbox
description: No goal. The robot holds its pose, or hangs limp, until the time is up.

parameters:
  time_limit: {value: 10, help: How long the run lasts}

extends: parts/nextage.yaml
