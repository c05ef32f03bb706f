extends: [step]
robot: {file: arm.yaml}
parameters: {joint: elbow, time_limit: 2}
pass: {overshoot: 10}
bodies: {floor: none}
