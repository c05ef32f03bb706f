# A block of 0.5 kg between two pads, with μ = 0.5. It holds from N = m g / 2μ = 4.905 N up.
robot: {file: pads.urdf, position: [0, 0, 1], friction: 1}
bodies:
  block: {box: [0.05, 0.05, 0.05], mass: 0.5, friction: 0.5, position: [0, 0, 1.2], color: [0.86, 0.27, 0.2]}
