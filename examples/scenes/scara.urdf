<?xml version="1.0"?>
<!-- A SCARA arm with a two-finger gripper. Each link is a uniform solid of its shapes. -->
<robot name="scara">
  <material name="shell"><color rgba="0.86 0.87 0.89 1"/></material>
  <material name="accent"><color rgba="0.13 0.55 0.42 1"/></material>
  <material name="dark"><color rgba="0.17 0.18 0.2 1"/></material>

  <link name="column">
    <inertial>
      <mass value="8"/><origin xyz="0 0 0.2036"/>
      <inertia ixx="0.1533" iyy="0.1533" izz="0.01786" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.01"/><geometry><box size="0.18 0.18 0.02"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0 0.23"/><geometry><cylinder radius="0.06" length="0.42"/></geometry><material name="shell"/></visual>
    <collision><origin xyz="0 0 0.01"/><geometry><box size="0.18 0.18 0.02"/></geometry></collision>
    <collision><origin xyz="0 0 0.23"/><geometry><cylinder radius="0.06" length="0.42"/></geometry></collision>
  </link>

  <joint name="shoulder" type="revolute">
    <parent link="column"/><child link="inner_arm"/>
    <origin xyz="0 0 0.44"/><axis xyz="0 0 1"/>
    <limit lower="-2.4" upper="2.4" effort="60" velocity="2.5"/><dynamics damping="0.3"/>
  </joint>
  <link name="inner_arm">
    <inertial>
      <mass value="3"/><origin xyz="0.1341 0 0.03"/>
      <inertia ixx="0.002804" iyy="0.04621" izz="0.04749" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 0.03"/><geometry><cylinder radius="0.062" length="0.06"/></geometry><material name="accent"/></visual>
    <visual><origin xyz="0.15 0 0.03"/><geometry><box size="0.3 0.08 0.05"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.3 0 0.03"/><geometry><cylinder radius="0.05" length="0.06"/></geometry><material name="accent"/></visual>
    <collision><origin xyz="0 0 0.03"/><geometry><cylinder radius="0.062" length="0.06"/></geometry></collision>
    <collision><origin xyz="0.15 0 0.03"/><geometry><box size="0.3 0.08 0.05"/></geometry></collision>
    <collision><origin xyz="0.3 0 0.03"/><geometry><cylinder radius="0.05" length="0.06"/></geometry></collision>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="inner_arm"/><child link="outer_arm"/>
    <origin xyz="0.3 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2.4" upper="2.4" effort="40" velocity="2.5"/><dynamics damping="0.3"/>
  </joint>
  <link name="outer_arm">
    <inertial>
      <mass value="2"/><origin xyz="0.1188 0 -0.025"/>
      <inertia ixx="0.001187" iyy="0.02255" izz="0.02306" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 -0.025"/><geometry><cylinder radius="0.048" length="0.05"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.13 0 -0.025"/><geometry><box size="0.26 0.065 0.04"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.26 0 -0.025"/><geometry><cylinder radius="0.04" length="0.05"/></geometry><material name="accent"/></visual>
    <collision><origin xyz="0 0 -0.025"/><geometry><cylinder radius="0.048" length="0.05"/></geometry></collision>
    <collision><origin xyz="0.13 0 -0.025"/><geometry><box size="0.26 0.065 0.04"/></geometry></collision>
    <collision><origin xyz="0.26 0 -0.025"/><geometry><cylinder radius="0.04" length="0.05"/></geometry></collision>
  </link>

  <!-- From here on, +z points down. -->
  <joint name="quill" type="prismatic">
    <parent link="outer_arm"/><child link="shaft"/>
    <origin xyz="0.26 0 -0.06" rpy="3.14159265359 0 0"/><axis xyz="0 0 1"/>
    <limit lower="0" upper="0.28" effort="150" velocity="0.5"/><dynamics damping="5"/>
  </joint>
  <link name="shaft">
    <inertial>
      <mass value="0.5"/><origin xyz="0 0 -0.175"/>
      <inertia ixx="0.005122" iyy="0.005122" izz="3.6e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 -0.175"/><geometry><cylinder radius="0.012" length="0.35"/></geometry><material name="dark"/></visual>
    <collision><origin xyz="0 0 -0.175"/><geometry><cylinder radius="0.012" length="0.35"/></geometry></collision>
  </link>

  <joint name="wrist" type="revolute">
    <parent link="shaft"/><child link="palm"/>
    <origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-3.1" upper="3.1" effort="8" velocity="4"/><dynamics damping="0.05"/>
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
