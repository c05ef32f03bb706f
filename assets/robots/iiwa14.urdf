<?xml version="1.0"?>
<!--
  A seven-joint arm with the names, lengths, inertias and limits of the iiwa14 in UCL's COMP0127.
  The shapes are armlab's own.
-->
<robot name="iiwa14">
  <material name="shell"><color rgba="0.82 0.83 0.85 1"/></material>
  <material name="orange"><color rgba="0.96 0.45 0.08 1"/></material>
  <material name="dark"><color rgba="0.17 0.18 0.2 1"/></material>

  <link name="world"/>

  <joint name="world_iiwa_joint" type="fixed">
    <parent link="world"/><child link="iiwa_link_0"/>
    <origin xyz="0 0 0"/>
  </joint>
  <link name="iiwa_link_0">
    <inertial>
      <origin xyz="-0.1 0 0.07"/>
      <mass value="5"/>
      <inertia ixx="0.05" iyy="0.06" izz="0.03" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.01"/>
      <geometry><cylinder radius="0.125" length="0.02"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.045"/>
      <geometry><cylinder radius="0.105" length="0.05"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.085"/>
      <geometry><sphere radius="0.085"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.1075"/>
      <geometry><cylinder radius="0.082" length="0.075"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.15125"/>
      <geometry><cylinder radius="0.085" length="0.0125"/></geometry><material name="orange"/>
    </visual>
    <visual>
      <origin xyz="-0.11 0 0.05"/>
      <geometry><box size="0.05 0.11 0.06"/></geometry><material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.01"/>
      <geometry><cylinder radius="0.125" length="0.02"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.085"/>
      <geometry><cylinder radius="0.1" length="0.13"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_1" type="revolute">
    <parent link="iiwa_link_0"/><child link="iiwa_link_1"/>
    <origin xyz="0 0 0.1575"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.96705972839" upper="2.96705972839" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_1">
    <inertial>
      <origin xyz="0 -0.03 0.12"/>
      <mass value="4"/>
      <inertia ixx="0.1" iyy="0.09" izz="0.02" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.003"/>
      <geometry><cylinder radius="0.073" length="0.006"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.10425"/>
      <geometry><cylinder radius="0.072" length="0.1965"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0.07 0 0.04"/>
      <geometry><box size="0.006 0.012 0.05"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.2025"/>
      <geometry><sphere radius="0.086"/></geometry><material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.10425"/>
      <geometry><cylinder radius="0.072" length="0.1965"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.2025"/>
      <geometry><sphere radius="0.086"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_2" type="revolute">
    <parent link="iiwa_link_1"/><child link="iiwa_link_2"/>
    <origin xyz="0 0 0.2025" rpy="1.57079632679 0 3.14159265359"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.09439510239" upper="2.09439510239" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_2">
    <inertial>
      <origin xyz="0.0003 0.059 0.042"/>
      <mass value="4"/>
      <inertia ixx="0.05" iyy="0.018" izz="0.044" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><cylinder radius="0.06708" length="0.16856"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.05332" length="0.17456"/></geometry><material name="orange"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.03612" length="0.17856"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.09525 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.068" length="0.1905"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0.1975 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.071" length="0.014"/></geometry><material name="orange"/>
    </visual>
    <collision>
      <origin xyz="0 0.09525 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.068" length="0.1905"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_3" type="revolute">
    <parent link="iiwa_link_2"/><child link="iiwa_link_3"/>
    <origin xyz="0 0.2045 0" rpy="1.57079632679 0 3.14159265359"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.96705972839" upper="2.96705972839" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_3">
    <inertial>
      <origin xyz="0 0.03 0.13"/>
      <mass value="3"/>
      <inertia ixx="0.08" iyy="0.075" izz="0.01" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.003"/>
      <geometry><cylinder radius="0.067" length="0.006"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.11075"/>
      <geometry><cylinder radius="0.066" length="0.2095"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0.064 0 0.04"/>
      <geometry><box size="0.006 0.012 0.05"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.2155"/>
      <geometry><sphere radius="0.078"/></geometry><material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.11075"/>
      <geometry><cylinder radius="0.066" length="0.2095"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.2155"/>
      <geometry><sphere radius="0.078"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_4" type="revolute">
    <parent link="iiwa_link_3"/><child link="iiwa_link_4"/>
    <origin xyz="0 0 0.2155" rpy="1.57079632679 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.09439510239" upper="2.09439510239" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_4">
    <inertial>
      <origin xyz="0 0.067 0.034"/>
      <mass value="2.7"/>
      <inertia ixx="0.03" iyy="0.01" izz="0.029" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><cylinder radius="0.06084" length="0.15288"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.04836" length="0.15888"/></geometry><material name="orange"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.03276" length="0.16288"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.08525 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.06" length="0.1705"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0.1775 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.063" length="0.014"/></geometry><material name="orange"/>
    </visual>
    <collision>
      <origin xyz="0 0.08525 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.06" length="0.1705"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_5" type="revolute">
    <parent link="iiwa_link_4"/><child link="iiwa_link_5"/>
    <origin xyz="0 0.1845 0" rpy="-1.57079632679 3.14159265359 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.96705972839" upper="2.96705972839" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_5">
    <inertial>
      <origin xyz="0.0001 0.021 0.076"/>
      <mass value="1.7"/>
      <inertia ixx="0.02" iyy="0.018" izz="0.005" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.003"/>
      <geometry><cylinder radius="0.056" length="0.006"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.11075"/>
      <geometry><cylinder radius="0.055" length="0.2095"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0.053 0 0.04"/>
      <geometry><box size="0.006 0.012 0.05"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.2155"/>
      <geometry><sphere radius="0.066"/></geometry><material name="shell"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.11075"/>
      <geometry><cylinder radius="0.055" length="0.2095"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.2155"/>
      <geometry><sphere radius="0.066"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_6" type="revolute">
    <parent link="iiwa_link_5"/><child link="iiwa_link_6"/>
    <origin xyz="0 0 0.2155" rpy="1.57079632679 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.09439510239" upper="2.09439510239" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_6">
    <inertial>
      <origin xyz="0 0.0006 0.0004"/>
      <mass value="1.8"/>
      <inertia ixx="0.005" iyy="0.0036" izz="0.0047" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <geometry><cylinder radius="0.05148" length="0.12936"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.04092" length="0.13536"/></geometry><material name="orange"/>
    </visual>
    <visual>
      <geometry><cylinder radius="0.02772" length="0.13936"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.0335 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.05" length="0.067"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0.074 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.053" length="0.014"/></geometry><material name="orange"/>
    </visual>
    <collision>
      <origin xyz="0 0.0335 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.05" length="0.067"/></geometry>
    </collision>
  </link>

  <joint name="iiwa_joint_7" type="revolute">
    <parent link="iiwa_link_6"/><child link="iiwa_link_7"/>
    <origin xyz="0 0.081 0" rpy="-1.57079632679 3.14159265359 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.05432619099" upper="3.05432619099" effort="300" velocity="100"/>
    <dynamics damping="0.5" friction="0"/>
  </joint>
  <link name="iiwa_link_7">
    <inertial>
      <origin xyz="0 0 0.02"/>
      <mass value="0.3"/>
      <inertia ixx="0.001" iyy="0.001" izz="0.001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.015"/>
      <geometry><cylinder radius="0.046" length="0.03"/></geometry><material name="shell"/>
    </visual>
    <visual>
      <origin xyz="0 0 0.0375"/>
      <geometry><cylinder radius="0.032" length="0.015"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.044 0 0.015"/>
      <geometry><box size="0.006 0.01 0.026"/></geometry><material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0.015"/>
      <geometry><cylinder radius="0.046" length="0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.0375"/>
      <geometry><cylinder radius="0.032" length="0.015"/></geometry>
    </collision>
  </link>

  <!-- The tool frame, on the flange. -->
  <joint name="iiwa_joint_ee" type="fixed">
    <parent link="iiwa_link_7"/><child link="iiwa_link_ee"/>
    <origin xyz="0 0 0.045"/>
  </joint>
  <link name="iiwa_link_ee"/>
</robot>
