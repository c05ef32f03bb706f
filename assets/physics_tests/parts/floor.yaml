bodies:
  floor: {plane: true, friction: 1, restitution: 0}
