# PD gains for nextage, in the layout of ros_control.
format_version: 1
CHEST_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: CHEST_JOINT0
  pid: {p: 6000.0, i: 0.0, d: 600.0}
HEAD_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: HEAD_JOINT0
  pid: {p: 300.0, i: 0.0, d: 30.0}
HEAD_JOINT1_position_controller:
  type: effort_controllers/JointPositionController
  joint: HEAD_JOINT1
  pid: {p: 300.0, i: 0.0, d: 30.0}
LARM_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT0
  pid: {p: 4000.0, i: 0.0, d: 400.0}
LARM_JOINT1_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT1
  pid: {p: 4000.0, i: 0.0, d: 400.0}
LARM_JOINT2_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT2
  pid: {p: 3000.0, i: 0.0, d: 300.0}
LARM_JOINT3_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT3
  pid: {p: 1000.0, i: 0.0, d: 100.0}
LARM_JOINT4_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT4
  pid: {p: 1000.0, i: 0.0, d: 100.0}
LARM_JOINT5_position_controller:
  type: effort_controllers/JointPositionController
  joint: LARM_JOINT5
  pid: {p: 1000.0, i: 0.0, d: 100.0}
RARM_JOINT0_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT0
  pid: {p: 4000.0, i: 0.0, d: 400.0}
RARM_JOINT1_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT1
  pid: {p: 4000.0, i: 0.0, d: 400.0}
RARM_JOINT2_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT2
  pid: {p: 3000.0, i: 0.0, d: 300.0}
RARM_JOINT3_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT3
  pid: {p: 1000.0, i: 0.0, d: 100.0}
RARM_JOINT4_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT4
  pid: {p: 1000.0, i: 0.0, d: 100.0}
RARM_JOINT5_position_controller:
  type: effort_controllers/JointPositionController
  joint: RARM_JOINT5
  pid: {p: 1000.0, i: 0.0, d: 100.0}
