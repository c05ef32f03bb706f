<?xml version="1.0"?>
<!-- Two tall pads, 50 mm apart, that slide towards each other. -->
<robot name="pads">
  <link name="world"/>
  <joint name="left" type="prismatic">
    <parent link="world"/><child link="left_pad"/>
    <origin xyz="0 0.03 0"/><axis xyz="0 -1 0"/>
    <limit lower="-0.02" upper="0.02" effort="100" velocity="1"/>
  </joint>
  <link name="left_pad">
    <inertial>
      <mass value="0.2"/>
      <inertia ixx="0.006" iyy="0.0061" izz="0.00012" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><geometry><box size="0.08 0.01 0.6"/></geometry></visual>
    <collision><geometry><box size="0.08 0.01 0.6"/></geometry></collision>
  </link>
  <joint name="right" type="prismatic">
    <parent link="world"/><child link="right_pad"/>
    <origin xyz="0 -0.03 0"/><axis xyz="0 1 0"/>
    <limit lower="-0.02" upper="0.02" effort="100" velocity="1"/>
  </joint>
  <link name="right_pad">
    <inertial>
      <mass value="0.2"/>
      <inertia ixx="0.006" iyy="0.0061" izz="0.00012" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><geometry><box size="0.08 0.01 0.6"/></geometry></visual>
    <collision><geometry><box size="0.08 0.01 0.6"/></geometry></collision>
  </link>
</robot>
