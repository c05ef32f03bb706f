# PD gains for nextage, in the layout of ros_control.
format_version: 1
CHEST_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: CHEST_JOINT0
  pid: {p: 5000.0, i: 0.0, d: 500.0}
HEAD_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: HEAD_JOINT0
  pid: {p: 275.0, i: 0.0, d: 27.5}
HEAD_JOINT1_position_controller:
  type: effort_controllers/JointPositionController
  joint: HEAD_JOINT1
  pid: {p: 275.0, i: 0.0, d: 27.5}
LARM_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT0
  pid: {p: 5000.0, i: 0.0, d: 500.0}
LARM_JOINT1_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT1
  pid: {p: 5000.0, i: 0.0, d: 500.0}
LARM_JOINT2_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT2
  pid: {p: 5000.0, i: 0.0, d: 500.0}
LARM_JOINT3_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT3
  pid: {p: 5000.0, i: 0.0, d: 500.0}
LARM_JOINT4_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT4
  pid: {p: 5000.0, i: 0.0, d: 500.0}
LARM_JOINT5_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT5
  pid: {p: 5000.0, i: 0.0, d: 500.0}
RARM_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT0
  pid: {p: 5000.0, i: 0.0, d: 500.0}
RARM_JOINT1_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT1
  pid: {p: 5000.0, i: 0.0, d: 500.0}
RARM_JOINT2_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT2
  pid: {p: 5000.0, i: 0.0, d: 500.0}
RARM_JOINT3_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT3
  pid: {p: 5000.0, i: 0.0, d: 500.0}
RARM_JOINT4_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT4
  pid: {p: 5000.0, i: 0.0, d: 500.0}
RARM_JOINT5_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT5
  pid: {p: 5000.0, i: 0.0, d: 500.0}
