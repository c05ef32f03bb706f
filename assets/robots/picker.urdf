<?xml version="1.0"?>
<!-- A six-joint arm with a two-finger gripper. Each link is a uniform solid of its shapes. -->
<robot name="picker">
  <material name="shell"><color rgba="0.86 0.87 0.89 1"/></material>
  <material name="accent"><color rgba="0.16 0.45 0.72 1"/></material>
  <material name="dark"><color rgba="0.17 0.18 0.2 1"/></material>

  <link name="base">
    <inertial>
      <mass value="4"/><origin xyz="0 0 0.04402"/>
      <inertia ixx="0.008594" iyy="0.008594" izz="0.00985" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.01"/><geometry><cylinder radius="0.085" length="0.02"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0 0.06"/><geometry><cylinder radius="0.062" length="0.08"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 0.01"/><geometry><cylinder radius="0.085" length="0.02"/></geometry></collision>
    <collision><origin xyz="0 0 0.06"/><geometry><cylinder radius="0.062" length="0.08"/></geometry></collision>
  </link>

  <joint name="waist" type="revolute">
    <parent link="base"/><child link="turret"/>
    <origin xyz="0 0 0.1"/><axis xyz="0 0 1"/>
    <limit lower="-3.05" upper="3.05" effort="80" velocity="2"/><dynamics damping="0.5"/>
  </joint>
  <link name="turret">
    <inertial>
      <mass value="2.5"/><origin xyz="0 0 0.07956"/>
      <inertia ixx="0.00646" iyy="0.005621" izz="0.00487" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.055" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.1" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.058" length="0.13"/></geometry><material name="accent"/></visual>
    <collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.055" length="0.1"/></geometry></collision>
    <collision><origin xyz="0 0 0.1" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.058" length="0.13"/></geometry></collision>
  </link>

  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/>
    <origin xyz="0 0 0.1"/><axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="1.9" effort="80" velocity="2"/><dynamics damping="0.5"/>
  </joint>
  <link name="upper_arm">
    <inertial>
      <mass value="2.5"/><origin xyz="0 0 0.2313"/>
      <inertia ixx="0.03031" iyy="0.03004" izz="0.002557" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.18"/><geometry><cylinder radius="0.04" length="0.32"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.34" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.048" length="0.105"/></geometry><material name="accent"/></visual>
    <collision><origin xyz="0 0 0.18"/><geometry><cylinder radius="0.04" length="0.32"/></geometry></collision>
    <collision><origin xyz="0 0 0.34" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.048" length="0.105"/></geometry></collision>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/>
    <origin xyz="0 0 0.34"/><axis xyz="0 1 0"/>
    <limit lower="-2.5" upper="2.5" effort="50" velocity="2"/><dynamics damping="0.5"/>
  </joint>
  <link name="forearm">
    <inertial>
      <mass value="1"/><origin xyz="0 0 0.09"/>
      <inertia ixx="0.00194" iyy="0.00194" izz="0.0006125" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.09"/><geometry><cylinder radius="0.035" length="0.14"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 0.09"/><geometry><cylinder radius="0.035" length="0.14"/></geometry></collision>
  </link>

  <joint name="forearm_roll" type="revolute">
    <parent link="forearm"/><child link="wrist"/>
    <origin xyz="0 0 0.16"/><axis xyz="0 0 1"/>
    <limit lower="-3.05" upper="3.05" effort="20" velocity="3"/><dynamics damping="0.1"/>
  </joint>
  <link name="wrist">
    <inertial>
      <mass value="0.9"/><origin xyz="0 0 0.1106"/>
      <inertia ixx="0.003012" iyy="0.002934" izz="0.0005743" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.075"/><geometry><cylinder radius="0.031" length="0.15"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.16" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.036" length="0.08"/></geometry><material name="accent"/></visual>
    <collision><origin xyz="0 0 0.075"/><geometry><cylinder radius="0.031" length="0.15"/></geometry></collision>
    <collision><origin xyz="0 0 0.16" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.036" length="0.08"/></geometry></collision>
  </link>

  <joint name="wrist_pitch" type="revolute">
    <parent link="wrist"/><child link="flange"/>
    <origin xyz="0 0 0.16"/><axis xyz="0 1 0"/>
    <limit lower="-2.1" upper="2.1" effort="20" velocity="3"/><dynamics damping="0.1"/>
  </joint>
  <link name="flange">
    <inertial>
      <mass value="0.35"/><origin xyz="0 0 0.045"/>
      <inertia ixx="0.0001688" iyy="0.0001688" izz="0.0001276" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.045"/><geometry><cylinder radius="0.027" length="0.06"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 0.045"/><geometry><cylinder radius="0.027" length="0.06"/></geometry></collision>
  </link>

  <joint name="wrist_roll" type="revolute">
    <parent link="flange"/><child link="palm"/>
    <origin xyz="0 0 0.075"/><axis xyz="0 0 1"/>
    <limit lower="-3.05" upper="3.05" effort="10" velocity="3"/><dynamics damping="0.05"/>
  </joint>
  <link name="palm">
    <inertial>
      <mass value="0.45"/><origin xyz="0 0 0.02463"/>
      <inertia ixx="0.0004603" iyy="0.0001475" izz="0.0004734" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.006"/><geometry><cylinder radius="0.03" length="0.012"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0 0.0285"/><geometry><box size="0.045 0.11 0.033"/></geometry><material name="accent"/></visual>
    <collision><origin xyz="0 0 0.006"/><geometry><cylinder radius="0.03" length="0.012"/></geometry></collision>
    <collision><origin xyz="0 0 0.0285"/><geometry><box size="0.045 0.11 0.033"/></geometry></collision>
  </link>

  <joint name="left_finger" type="prismatic">
    <parent link="palm"/><child link="left_pad"/>
    <origin xyz="0 0 0.045"/><axis xyz="0 1 0"/>
    <limit lower="0" upper="0.04" effort="100" velocity="0.15"/><dynamics damping="2"/>
  </joint>
  <link name="left_pad">
    <contact><lateral_friction value="1"/></contact>
    <inertial>
      <mass value="0.06"/><origin xyz="0 0.005 0.03"/>
      <inertia ixx="1.85e-05" iyy="2.088e-05" izz="3.38e-06" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0.005 0.03"/><geometry><box size="0.024 0.01 0.06"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 0.005 0.03"/><geometry><box size="0.024 0.01 0.06"/></geometry></collision>
  </link>

  <joint name="right_finger" type="prismatic">
    <parent link="palm"/><child link="right_pad"/>
    <origin xyz="0 0 0.045"/><axis xyz="0 -1 0"/>
    <limit lower="0" upper="0.04" effort="100" velocity="0.15"/><dynamics damping="2"/>
    <mimic joint="left_finger"/>
  </joint>
  <link name="right_pad">
    <contact><lateral_friction value="1"/></contact>
    <inertial>
      <mass value="0.06"/><origin xyz="0 -0.005 0.03"/>
      <inertia ixx="1.85e-05" iyy="2.088e-05" izz="3.38e-06" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 -0.005 0.03"/><geometry><box size="0.024 0.01 0.06"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 -0.005 0.03"/><geometry><box size="0.024 0.01 0.06"/></geometry></collision>
  </link>

  <!-- Between the pads, with +z out of the hand. -->
  <joint name="grasp_frame" type="fixed">
    <parent link="palm"/><child link="grasp"/>
    <origin xyz="0 0 0.092"/>
  </joint>
  <link name="grasp"/>
</robot>
