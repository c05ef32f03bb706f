# PD gains for stacker, in the layout of ros_control. The wrist is stiff for its own inertia,
# because a block that it is not told about weighs as much as its tube.
format_version: 1
joint1_position_controller:
  type: effort_controllers/JointPositionController
  joint: joint1
  pid: {p: 600.0, i: 0.0, d: 25.0}
joint2_position_controller:
  type: effort_controllers/JointPositionController
  joint: joint2
  pid: {p: 600.0, i: 0.0, d: 25.0}
joint3_position_controller:
  type: effort_controllers/JointPositionController
  joint: joint3
  pid: {p: 400.0, i: 0.0, d: 12.0}
joint4_position_controller:
  type: effort_controllers/JointPositionController
  joint: joint4
  pid: {p: 150.0, i: 0.0, d: 2.5}
joint5_position_controller:
  type: effort_controllers/JointPositionController
  joint: joint5
  pid: {p: 20.0, i: 0.0, d: 0.2}
