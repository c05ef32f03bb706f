bodies:
  floor: {plane: true, friction: 1, restitution: 0, color: [0.8, 0.81, 0.83]}
