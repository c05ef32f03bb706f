<?xml version="1.0"?>
<!--
  A delta robot with a vacuum cup: three motors, six rods and a platform. URDF holds only a tree, so
  scenes/parts/delta.yaml closes its chains and marks the ball joints as passive. With every joint
  at zero the arms are level and all the rods meet the platform.
-->
<robot name="delta">
  <material name="white"><color rgba="0.9 0.9 0.91 1"/></material>
  <material name="teal"><color rgba="0.1 0.5 0.55 1"/></material>
  <material name="dark"><color rgba="0.17 0.18 0.2 1"/></material>
  <material name="steel"><color rgba="0.72 0.74 0.77 1"/></material>
  <material name="rubber"><color rgba="0.1 0.1 0.11 1"/></material>

  <link name="base">
    <inertial>
      <origin xyz="0 0 0.0327222"/>
      <mass value="5.4"/>
      <inertia ixx="0.0330036" iyy="0.0332236" izz="0.0586436" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.0525"/>
      <geometry><cylinder radius="0.15" length="0.015"/></geometry><material name="white"/>
    </visual>
    <visual>
      <origin xyz="0.09 -0.042 0.008" rpy="0 0 0"/>
      <geometry><box size="0.06 0.05 0.074"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.09 0.022 0.015" rpy="0 0 0"/>
      <geometry><box size="0.04 0.008 0.06"/></geometry><material name="white"/>
    </visual>
    <visual>
      <origin xyz="-0.00862693 0.0989423 0.008" rpy="0 0 2.09439510239"/>
      <geometry><box size="0.06 0.05 0.074"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="-0.0640526 0.0669423 0.015" rpy="0 0 2.09439510239"/>
      <geometry><box size="0.04 0.008 0.06"/></geometry><material name="white"/>
    </visual>
    <visual>
      <origin xyz="-0.0813731 -0.0569423 0.008" rpy="0 0 -2.09439510239"/>
      <geometry><box size="0.06 0.05 0.074"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="-0.0259474 -0.0889423 0.015" rpy="0 0 -2.09439510239"/>
      <geometry><box size="0.04 0.008 0.06"/></geometry><material name="white"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.0525"/>
      <geometry><cylinder radius="0.15" length="0.015"/></geometry>
    </collision>
  </link>

  <!-- Positive lowers the arm. The hub's inertia stands for the geared rotor's. -->
  <joint name="motor1" type="revolute">
    <parent link="base"/><child link="arm1"/>
    <origin xyz="0.09 0 0" rpy="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.6" upper="1.5" effort="5" velocity="20"/>
    <dynamics damping="0.002" friction="0"/>
  </joint>
  <link name="arm1">
    <inertial>
      <origin xyz="0.00578148 0 0"/>
      <mass value="1.382"/>
      <inertia ixx="0.000574792" iyy="0.00191651" izz="0.00154691" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.038" length="0.03"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0.085 0 0"/>
      <geometry><box size="0.17 0.016 0.022"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0.17 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.005" length="0.06"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.17 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.014" length="0.018"/></geometry><material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0.085 0 0"/>
      <geometry><box size="0.17 0.016 0.022"/></geometry>
    </collision>
  </link>

  <joint name="rod1_left_pitch" type="continuous">
    <parent link="arm1"/><child link="rod1_left_ball"/>
    <origin xyz="0.17 0.03 0" rpy="0 2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="rod1_left_ball"/>

  <joint name="rod1_left_swing" type="continuous">
    <parent link="rod1_left_ball"/><child link="rod1_left"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod1_left">
    <inertial>
      <origin xyz="0.18 0 0"/>
      <mass value="0.018"/>
      <inertia ixx="2.085e-07" iyy="0.000324172" izz="0.000324172" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.36 0 0"/>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry>
    </collision>
  </link>

  <!-- A ball joint, which hangs the platform on this rod. A scene closes the other five. -->
  <joint name="platform_swing" type="continuous">
    <parent link="rod1_left"/><child link="platform_ball1"/>
    <origin xyz="0.36 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="platform_ball1"/>

  <joint name="platform_pitch" type="continuous">
    <parent link="platform_ball1"/><child link="platform_ball2"/>
    <origin xyz="0 0 0" rpy="0 -2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="platform_ball2"/>

  <joint name="platform_roll" type="continuous">
    <parent link="platform_ball2"/><child link="platform_ball3"/>
    <origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/>
  </joint>
  <link name="platform_ball3"/>

  <joint name="platform_centre" type="fixed">
    <parent link="platform_ball3"/><child link="platform"/>
    <origin xyz="-0.035 -0.03 0"/>
  </joint>
  <link name="platform">
    <inertial>
      <origin xyz="0 0 -0.00414286"/>
      <mass value="0.07"/>
      <inertia ixx="2.90286e-05" iyy="2.90286e-05" izz="3.898e-05" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><cylinder radius="0.036" length="0.01"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0115"/>
      <geometry><cylinder radius="0.012" length="0.013"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.0245"/>
      <geometry><cylinder radius="0.004" length="0.039"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.047"/>
      <geometry><cylinder radius="0.006" length="0.006"/></geometry><material name="rubber"/>
    </visual>
    <visual>
      <origin xyz="0.035 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.004" length="0.06"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.0175 0.0303109 0" rpy="1.57079632679 0 2.09439510239"/>
      <geometry><cylinder radius="0.004" length="0.06"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="-0.0175 -0.0303109 0" rpy="1.57079632679 0 -2.09439510239"/>
      <geometry><cylinder radius="0.004" length="0.06"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <geometry><cylinder radius="0.036" length="0.01"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.0245"/>
      <geometry><cylinder radius="0.004" length="0.039"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -0.047"/>
      <geometry><cylinder radius="0.006" length="0.006"/></geometry>
    </collision>
  </link>

  <!-- The cup's face. It looks along its z axis. -->
  <joint name="cup_face" type="fixed">
    <parent link="platform"/><child link="cup"/>
    <origin xyz="0 0 -0.05" rpy="3.14159265359 0 0"/>
  </joint>
  <link name="cup"/>

  <joint name="rod1_right_pitch" type="continuous">
    <parent link="arm1"/><child link="rod1_right_ball"/>
    <origin xyz="0.17 -0.03 0" rpy="0 2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="rod1_right_ball"/>

  <joint name="rod1_right_swing" type="continuous">
    <parent link="rod1_right_ball"/><child link="rod1_right"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod1_right">
    <inertial>
      <origin xyz="0.18 0 0"/>
      <mass value="0.018"/>
      <inertia ixx="2.085e-07" iyy="0.000324172" izz="0.000324172" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.36 0 0"/>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry>
    </collision>
  </link>

  <joint name="motor2" type="revolute">
    <parent link="base"/><child link="arm2"/>
    <origin xyz="-0.045 0.077942286341 0" rpy="0 0 2.09439510239"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.6" upper="1.5" effort="5" velocity="20"/>
    <dynamics damping="0.002" friction="0"/>
  </joint>
  <link name="arm2">
    <inertial>
      <origin xyz="0.00578148 0 0"/>
      <mass value="1.382"/>
      <inertia ixx="0.000574792" iyy="0.00191651" izz="0.00154691" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.038" length="0.03"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0.085 0 0"/>
      <geometry><box size="0.17 0.016 0.022"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0.17 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.005" length="0.06"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.17 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.014" length="0.018"/></geometry><material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0.085 0 0"/>
      <geometry><box size="0.17 0.016 0.022"/></geometry>
    </collision>
  </link>

  <joint name="rod2_left_pitch" type="continuous">
    <parent link="arm2"/><child link="rod2_left_ball"/>
    <origin xyz="0.17 0.03 0" rpy="0 2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="rod2_left_ball"/>

  <joint name="rod2_left_swing" type="continuous">
    <parent link="rod2_left_ball"/><child link="rod2_left"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod2_left">
    <inertial>
      <origin xyz="0.18 0 0"/>
      <mass value="0.018"/>
      <inertia ixx="2.085e-07" iyy="0.000324172" izz="0.000324172" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.36 0 0"/>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry>
    </collision>
  </link>

  <joint name="rod2_right_pitch" type="continuous">
    <parent link="arm2"/><child link="rod2_right_ball"/>
    <origin xyz="0.17 -0.03 0" rpy="0 2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="rod2_right_ball"/>

  <joint name="rod2_right_swing" type="continuous">
    <parent link="rod2_right_ball"/><child link="rod2_right"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod2_right">
    <inertial>
      <origin xyz="0.18 0 0"/>
      <mass value="0.018"/>
      <inertia ixx="2.085e-07" iyy="0.000324172" izz="0.000324172" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.36 0 0"/>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry>
    </collision>
  </link>

  <joint name="motor3" type="revolute">
    <parent link="base"/><child link="arm3"/>
    <origin xyz="-0.045 -0.077942286341 0" rpy="0 0 -2.09439510239"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.6" upper="1.5" effort="5" velocity="20"/>
    <dynamics damping="0.002" friction="0"/>
  </joint>
  <link name="arm3">
    <inertial>
      <origin xyz="0.00578148 0 0"/>
      <mass value="1.382"/>
      <inertia ixx="0.000574792" iyy="0.00191651" izz="0.00154691" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.038" length="0.03"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0.085 0 0"/>
      <geometry><box size="0.17 0.016 0.022"/></geometry><material name="teal"/>
    </visual>
    <visual>
      <origin xyz="0.17 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.005" length="0.06"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.17 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.014" length="0.018"/></geometry><material name="teal"/>
    </visual>
    <collision>
      <origin xyz="0.085 0 0"/>
      <geometry><box size="0.17 0.016 0.022"/></geometry>
    </collision>
  </link>

  <joint name="rod3_left_pitch" type="continuous">
    <parent link="arm3"/><child link="rod3_left_ball"/>
    <origin xyz="0.17 0.03 0" rpy="0 2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="rod3_left_ball"/>

  <joint name="rod3_left_swing" type="continuous">
    <parent link="rod3_left_ball"/><child link="rod3_left"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod3_left">
    <inertial>
      <origin xyz="0.18 0 0"/>
      <mass value="0.018"/>
      <inertia ixx="2.085e-07" iyy="0.000324172" izz="0.000324172" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.36 0 0"/>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry>
    </collision>
  </link>

  <joint name="rod3_right_pitch" type="continuous">
    <parent link="arm3"/><child link="rod3_right_ball"/>
    <origin xyz="0.17 -0.03 0" rpy="0 2.24592785973 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <link name="rod3_right_ball"/>

  <joint name="rod3_right_swing" type="continuous">
    <parent link="rod3_right_ball"/><child link="rod3_right"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <link name="rod3_right">
    <inertial>
      <origin xyz="0.18 0 0"/>
      <mass value="0.018"/>
      <inertia ixx="2.085e-07" iyy="0.000324172" izz="0.000324172" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <visual>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.36 0 0"/>
      <geometry><sphere radius="0.0075"/></geometry><material name="steel"/>
    </visual>
    <collision>
      <origin xyz="0.18 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.0035" length="0.36"/></geometry>
    </collision>
  </link>
</robot>
