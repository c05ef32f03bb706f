gains:
  shoulder: {p: 1, d: 2}
  elbow: {p: 3, i: 1, d: 4}
