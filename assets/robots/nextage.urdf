<?xml version="1.0"?>
<!-- The Kawada Nextage: a chest, a two-joint head and two six-joint arms.
     Names, dimensions, inertias, limits and collision shapes are those that the University of
     Edinburgh's Advanced Robotics course uses. The visuals are armlab's own.
     Each joint stands before the link that it moves. -->
<robot name="nextage">
  <material name="shell"><color rgba="0.93 0.94 0.95 1"/></material>
  <material name="grey"><color rgba="0.56 0.59 0.63 1"/></material>
  <material name="dark"><color rgba="0.17 0.18 0.21 1"/></material>
  <material name="blue"><color rgba="0.12 0.42 0.78 1"/></material>
  <material name="lens"><color rgba="0.3 0.75 0.95 1"/></material>

  <link name="base_link"/>

  <!-- Cart -->
  <joint name="base_to_dummy" type="fixed">
    <parent link="base_link"/><child link="nextage_base"/>
  </joint>
  <link name="nextage_base">
    <inertial>
      <mass value="40"/><origin xyz="-0.19 0 -0.435"/>
      <inertia ixx="2.86875" iyy="2.86875" izz="2.2815" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="-0.19 0 -0.435"/><geometry><box size="0.585 0.585 0.72"/></geometry></collision>
    <collision><origin xyz="0.0675 0.2575 -0.82"/><geometry><sphere radius="0.03"/></geometry></collision>
    <collision><origin xyz="0.0675 -0.2575 -0.82"/><geometry><sphere radius="0.03"/></geometry></collision>
    <collision><origin xyz="-0.4475 0.2575 -0.82"/><geometry><sphere radius="0.03"/></geometry></collision>
    <collision><origin xyz="-0.4475 -0.2575 -0.82"/><geometry><sphere radius="0.03"/></geometry></collision>
    <visual><origin xyz="-0.19 0 -0.415"/><geometry><box size="0.45 0.57 0.62"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.19 0 -0.415"/><geometry><box size="0.57 0.45 0.62"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.415 -0.225 -0.415"/><geometry><cylinder radius="0.06" length="0.62"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.415 0.225 -0.415"/><geometry><cylinder radius="0.06" length="0.62"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.035 -0.225 -0.415"/><geometry><cylinder radius="0.06" length="0.62"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.035 0.225 -0.415"/><geometry><cylinder radius="0.06" length="0.62"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.19 0 -0.09"/><geometry><box size="0.455 0.585 0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.19 0 -0.09"/><geometry><box size="0.585 0.455 0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.4175 -0.2275 -0.09"/><geometry><cylinder radius="0.065" length="0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.4175 0.2275 -0.09"/><geometry><cylinder radius="0.065" length="0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.0375 -0.2275 -0.09"/><geometry><cylinder radius="0.065" length="0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.0375 0.2275 -0.09"/><geometry><cylinder radius="0.065" length="0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.19 0 -0.76"/><geometry><box size="0.585 0.585 0.07"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="-0.19 0 -0.16"/><geometry><box size="0.4 0.574 0.014"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="-0.19 0 -0.16"/><geometry><box size="0.574 0.4 0.014"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="-0.19 0 -0.62"/><geometry><box size="0.34 0.573 0.1"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.0675 0.2575 -0.82" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.0675 -0.2575 -0.82" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="-0.4475 0.2575 -0.82" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.03"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="-0.4475 -0.2575 -0.82" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.03"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="base_to_waist" type="fixed">
    <parent link="nextage_base"/><child link="WAIST"/>
  </joint>
  <link name="WAIST">
    <inertial>
      <mass value="5"/><origin xyz="0 0 0.15"/>
      <inertia ixx="0.05416666666666667" iyy="0.05416666666666667" izz="0.03333333333333334" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 0.098"/><geometry><cylinder radius="0.06" length="0.376"/></geometry></collision>
    <visual><origin xyz="0 0 0.09"/><geometry><cylinder radius="0.06" length="0.33"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.065"/><geometry><cylinder radius="0.085" length="0.02"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0 0.217"/><geometry><cylinder radius="0.064" length="0.03"/></geometry><material name="dark"/></visual>
  </link>

  <!-- Chest -->
  <joint name="CHEST_JOINT0" type="revolute">
    <parent link="WAIST"/><child link="CHEST_JOINT0_Link"/>
    <origin xyz="0 0 0.267"/><axis xyz="0 0 1"/>
    <limit lower="-3.14159" upper="3.14159" effort="100" velocity="1"/>
    <dynamics damping="0.2" friction="0"/>
  </joint>
  <link name="CHEST_JOINT0_Link">
    <inertial>
      <mass value="10"/><origin xyz="0 0 0.2"/>
      <inertia ixx="0.12708333333333333" iyy="0.12708333333333333" izz="0.10416666666666667" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 0.1575"/><geometry><cylinder radius="0.08" length="0.385"/></geometry></collision>
    <collision><origin xyz="0.04 0.135 0.0423"/><geometry><cylinder radius="0.05" length="0.09"/></geometry></collision>
    <collision><origin xyz="0.04 -0.135 0.0423"/><geometry><cylinder radius="0.05" length="0.09"/></geometry></collision>
    <collision><origin xyz="0 0 0.055"/><geometry><box size="0.23 0.18 0.12"/></geometry></collision>
    <collision><origin xyz="-0.04 0 0.2325"/><geometry><box size="0.25 0.18 0.245"/></geometry></collision>
    <collision><origin xyz="-0.1525 0 0.279"/><geometry><box size="0.17 0.29 0.225"/></geometry></collision>
    <collision><origin xyz="0.03 0 0.315"/><geometry><box size="0.085 0.5 0.0365"/></geometry></collision>
    <visual><origin xyz="0 0 0.1475"/><geometry><cylinder radius="0.08" length="0.365"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 -0.022"/><geometry><cylinder radius="0.081" length="0.008"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 0 0.0525"/><geometry><box size="0.13 0.18 0.115"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.0525"/><geometry><box size="0.23 0.08 0.115"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.065 -0.04 0.0525"/><geometry><cylinder radius="0.05" length="0.115"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.065 0.04 0.0525"/><geometry><cylinder radius="0.05" length="0.115"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.065 -0.04 0.0525"/><geometry><cylinder radius="0.05" length="0.115"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.065 0.04 0.0525"/><geometry><cylinder radius="0.05" length="0.115"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.04 0 0.2225"/><geometry><box size="0.15 0.18 0.215"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.04 0 0.2225"/><geometry><box size="0.25 0.08 0.215"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.115 -0.04 0.2225"/><geometry><cylinder radius="0.05" length="0.215"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.115 0.04 0.2225"/><geometry><cylinder radius="0.05" length="0.215"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.035 -0.04 0.2225"/><geometry><cylinder radius="0.05" length="0.215"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.035 0.04 0.2225"/><geometry><cylinder radius="0.05" length="0.215"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.01 0 0.112"/><geometry><box size="0.19 0.15 0.01"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="-0.1575 0 0.279"/><geometry><box size="0.09 0.29 0.215"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.1575 0 0.279"/><geometry><box size="0.16 0.22 0.215"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.2025 -0.11 0.279"/><geometry><cylinder radius="0.035" length="0.215"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.2025 0.11 0.279"/><geometry><cylinder radius="0.035" length="0.215"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.1125 -0.11 0.279"/><geometry><cylinder radius="0.035" length="0.215"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.1125 0.11 0.279"/><geometry><cylinder radius="0.035" length="0.215"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.03 0 0.315"/><geometry><box size="0.085 0.3 0.0365"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.085 0 0.25"/><geometry><box size="0.004 0.06 0.012"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0.04 0 0.0423"/><geometry><box size="0.1 0.27 0.08"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.04 0.135 0.0423"/><geometry><cylinder radius="0.05" length="0.09"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.04 0.135 0.095"/><geometry><cylinder radius="0.044" length="0.02"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.04 0.135 0.315"/><geometry><cylinder radius="0.046" length="0.04"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.04 0.135 0.294"/><geometry><cylinder radius="0.036" length="0.012"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.04 -0.135 0.0423"/><geometry><cylinder radius="0.05" length="0.09"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.04 -0.135 0.095"/><geometry><cylinder radius="0.044" length="0.02"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.04 -0.135 0.315"/><geometry><cylinder radius="0.046" length="0.04"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.04 -0.135 0.294"/><geometry><cylinder radius="0.036" length="0.012"/></geometry><material name="dark"/></visual>
  </link>

  <!-- Head -->
  <joint name="HEAD_JOINT0" type="revolute">
    <parent link="CHEST_JOINT0_Link"/><child link="HEAD_JOINT0_Link"/>
    <origin xyz="0 0 0.302"/><axis xyz="0 0 1"/>
    <limit lower="-1.22173" upper="1.22173" effort="100" velocity="1"/>
  </joint>
  <link name="HEAD_JOINT0_Link">
    <inertial>
      <mass value="0.317929"/><origin xyz="0 0.00547848 0"/>
      <inertia ixx="0.0005298816666666668" iyy="0.0005298816666666668" izz="0.0005298816666666668" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0.01 0.08" rpy="1.57079 0 0"/><geometry><cylinder radius="0.035" length="0.135"/></geometry></collision>
    <visual><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.04" length="0.06"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 0 0.08" rpy="1.5708 0 0"/><geometry><cylinder radius="0.035" length="0.135"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="HEAD_JOINT1" type="revolute">
    <parent link="HEAD_JOINT0_Link"/><child link="HEAD_JOINT1_Link"/>
    <origin xyz="0 0 0.08"/><axis xyz="0 1 0"/>
    <limit lower="-0.401425" upper="1.308997" effort="100" velocity="1"/>
  </joint>
  <link name="HEAD_JOINT1_Link">
    <inertial>
      <mass value="0.4"/><origin xyz="-0.05 0 0.12" rpy="0 0.26 0"/>
      <inertia ixx="0.002054166666666667" iyy="0.0028708333333333333" izz="0.004043333333333334" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="-0.05 0 0.12" rpy="0 0.26 0"/><geometry><box size="0.27 0.22 0.115"/></geometry></collision>
    <visual><origin xyz="-0.04275 0 0.11807" rpy="0 1.8308 0"/><geometry><box size="0.115 0.2 0.135"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.10798 0 0.13542" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0575" length="0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.02248 0 0.10072" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0575" length="0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.01 0 0.035"/><geometry><box size="0.05 0.09 0.09"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.06113 0 0.09044" rpy="0 0.26 0"/><geometry><box size="0.04 0.13 0.056"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="-0.04034 0 0.11743" rpy="0 1.8308 0"/><geometry><box size="0.068 0.214 0.1"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.08866 0 0.13028" rpy="1.5708 0 0"/><geometry><cylinder radius="0.034" length="0.214"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.00798 0 0.10458" rpy="1.5708 0 0"/><geometry><cylinder radius="0.034" length="0.214"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.06113 0.065 0.09044" rpy="0 1.8308 0"/><geometry><cylinder radius="0.028" length="0.04"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.08046 0.06 0.08529" rpy="0 1.8308 0"/><geometry><cylinder radius="0.019" length="0.006"/></geometry><material name="lens"/></visual>
    <visual><origin xyz="0.08046 0.06 0.08529" rpy="0 1.8308 0"/><geometry><cylinder radius="0.01" length="0.008"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.06113 -0.065 0.09044" rpy="0 1.8308 0"/><geometry><cylinder radius="0.028" length="0.04"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.08046 -0.06 0.08529" rpy="0 1.8308 0"/><geometry><cylinder radius="0.019" length="0.006"/></geometry><material name="lens"/></visual>
    <visual><origin xyz="0.08046 -0.06 0.08529" rpy="0 1.8308 0"/><geometry><cylinder radius="0.01" length="0.008"/></geometry><material name="dark"/></visual>
  </link>

  <!-- Left arm -->
  <joint name="LARM_JOINT0" type="revolute">
    <parent link="CHEST_JOINT0_Link"/><child link="LARM_JOINT0_Link"/>
    <origin xyz="0.04 0.135 0.1015"/><axis xyz="0 0 1"/>
    <limit lower="-1.5707963" upper="1.5707963" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="LARM_JOINT0_Link">
    <inertial>
      <mass value="1.32626"/><origin xyz="0 0.05 0.05"/>
      <inertia ixx="0.00207537" iyy="0.00240295" izz="0.00141912" ixy="0.00011276" ixz="8.927e-05" iyz="-4.57e-05"/>
    </inertial>
    <collision><origin xyz="0 0.00775 0.095"/><geometry><box size="0.1 0.0815 0.19"/></geometry></collision>
    <collision><origin xyz="0 0.0875 0.066" rpy="1.57079 0 0"/><geometry><cylinder radius="0.042" length="0.175"/></geometry></collision>
    <collision><origin xyz="0 0.125 0.145" rpy="-0.7 0 0"/><geometry><box size="0.048 0.1 0.035"/></geometry></collision>
    <visual><origin xyz="0 0.00775 0.095"/><geometry><box size="0.038 0.0815 0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.00775 0.095"/><geometry><box size="0.098 0.0215 0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.019 -0.003 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.019 0.0185 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.019 -0.003 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.019 0.0185 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.05 0.066" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.07"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="LARM_JOINT1" type="revolute">
    <parent link="LARM_JOINT0_Link"/><child link="LARM_JOINT1_Link"/>
    <origin xyz="0 0 0.066"/><axis xyz="0 1 0"/>
    <limit lower="-2.44346" upper="1.0471975" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="LARM_JOINT1_Link">
    <inertial>
      <mass value="1.14898"/><origin xyz="-0.04 0.1 -0.12"/>
      <inertia ixx="0.0154168" iyy="0.0147117" izz="0.0012658" ixy="9.95417e-07" ixz="3.38147e-06" iyz="0.00213719"/>
    </inertial>
    <collision><origin xyz="-0.043 0.12 -0.13" rpy="0 0.3 0"/><geometry><box size="0.08 0.11 0.28"/></geometry></collision>
    <collision><origin xyz="-0.03 0.0518 -0.236" rpy="0 0.45 0"/><geometry><box size="0.122 0.0338 0.062"/></geometry></collision>
    <visual><origin xyz="0 0.12 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.047" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.171 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.034" length="0.006"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 0.172 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.026" length="0.008"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.0385 0.12 -0.1165" rpy="0 -2.83335 0"/><geometry><box size="0.08 0.098 0.23403"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.003 0.12 -0.005" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.098"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.074 0.12 -0.228" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.098"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.035 0.0518 -0.236" rpy="0 1.9513 0"/><geometry><box size="0.062 0.0338 0.07539"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.07 0.0518 -0.222" rpy="1.5708 0 0"/><geometry><cylinder radius="0.031" length="0.0338"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 0.0518 -0.25" rpy="1.5708 0 0"/><geometry><cylinder radius="0.031" length="0.0338"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.072 0.07 -0.225" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.02"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="LARM_JOINT2" type="revolute">
    <parent link="LARM_JOINT1_Link"/><child link="LARM_JOINT2_Link"/>
    <origin xyz="0 0.095 -0.25"/><axis xyz="0 1 0"/>
    <limit lower="-1.22173" upper="1.5707963" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="LARM_JOINT2_Link">
    <inertial>
      <mass value="0.577518"/><origin xyz="0.1 0.01167107 -0.04"/>
      <inertia ixx="0.00143966" iyy="0.00141763" izz="0.0001972" ixy="-3e-07" ixz="1.2e-06" iyz="-7.596e-05"/>
    </inertial>
    <collision><origin xyz="0 0.025 0" rpy="1.57079 0 0"/><geometry><cylinder radius="0.049" length="0.11"/></geometry></collision>
    <collision><origin xyz="0.0945 0.015 -0.03"/><geometry><box size="0.119 0.125 0.1"/></geometry></collision>
    <collision><origin xyz="0.17 0 -0.03" rpy="0 1.57079 0"/><geometry><cylinder radius="0.047" length="0.04"/></geometry></collision>
    <visual><origin xyz="0 0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.049" length="0.104"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.034" length="0.11"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.026" length="0.114"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.085 0.015 -0.03" rpy="0 1.5708 0"/><geometry><box size="0.094 0.1 0.05"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.06 0.015 -0.03" rpy="1.5708 0 0"/><geometry><cylinder radius="0.047" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.11 0.015 -0.03" rpy="1.5708 0 0"/><geometry><cylinder radius="0.047" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.15 0 -0.03" rpy="0 1.5708 0"/><geometry><cylinder radius="0.047" length="0.06"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.185 0 -0.03" rpy="0 1.5708 0"/><geometry><cylinder radius="0.044" length="0.012"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="LARM_JOINT3" type="revolute">
    <parent link="LARM_JOINT2_Link"/><child link="LARM_JOINT3_Link"/>
    <origin xyz="0.1805 0 -0.03"/><axis xyz="1 0 0"/>
    <limit lower="-3.1415926" upper="1.7453292" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="LARM_JOINT3_Link">
    <inertial>
      <mass value="0.457418"/><origin xyz="0.1 -0.00395812 -0.00273"/>
      <inertia ixx="0.00069205" iyy="0.00068903" izz="0.00013509" ixy="3e-08" ixz="5.2e-07" iyz="-1.915e-05"/>
    </inertial>
    <collision><origin xyz="0.1495 -0.003 0" rpy="1.57079 0 0"/><geometry><cylinder radius="0.035" length="0.12"/></geometry></collision>
    <collision><origin xyz="0.075 0 0.018" rpy="0 1.57079 0"/><geometry><cylinder radius="0.04" length="0.15"/></geometry></collision>
    <collision><origin xyz="0.0585 0.01 0.0185"/><geometry><box size="0.093 0.112 0.037"/></geometry></collision>
    <visual><origin xyz="0.07 0 0.012" rpy="0 1.5708 0"/><geometry><cylinder radius="0.04" length="0.12"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.1495 -0.003 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.035" length="0.098"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0595 0.01 0.0185" rpy="0 1.5708 0"/><geometry><box size="0.037 0.108 0.055"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.032 0.01 0.0185" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0185" length="0.108"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.087 0.01 0.0185" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0185" length="0.108"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LARM_JOINT4" type="revolute">
    <parent link="LARM_JOINT3_Link"/><child link="LARM_JOINT4_Link"/>
    <origin xyz="0.1495 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-3.57792" upper="1.134464" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="LARM_JOINT4_Link">
    <inertial>
      <mass value="0.418434"/><origin xyz="0.00243131 0.00379733 -0.0577036"/>
      <inertia ixx="0.00052016" iyy="0.00050569" izz="0.00014004" ixy="1.69e-06" ixz="7.9e-06" iyz="-5.377e-05"/>
    </inertial>
    <collision><origin xyz="0 -0.002 -0.06"/><geometry><box size="0.04 0.118 0.06"/></geometry></collision>
    <collision><origin xyz="0 0 -0.08"/><geometry><cylinder radius="0.037" length="0.08"/></geometry></collision>
    <visual><origin xyz="0 0 -0.076"/><geometry><cylinder radius="0.037" length="0.072"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.002 -0.06"/><geometry><box size="0.04 0.118 0.06"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 0 -0.115"/><geometry><cylinder radius="0.034" length="0.01"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 -0.002 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.018" length="0.124"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 0.052 -0.015"/><geometry><box size="0.04 0.01 0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 -0.056 -0.015"/><geometry><box size="0.04 0.01 0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 -0.002 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.02" length="0.118"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="LARM_JOINT5" type="revolute">
    <parent link="LARM_JOINT4_Link"/><child link="LARM_JOINT5_Link"/>
    <origin xyz="0 0 -0.1335"/><axis xyz="0 0 1"/>
    <limit lower="-2.7123889" upper="2.7123889" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="LARM_JOINT5_Link">
    <inertial>
      <mass value="1.05156"/><origin xyz="0 0 -0.08"/>
      <inertia ixx="0.00194072" iyy="0.00209392" izz="0.00035788" ixy="1.1e-07" ixz="-0.00042482" iyz="1.2e-07"/>
    </inertial>
    <collision><origin xyz="0 0 -0.02"/><geometry><cylinder radius="0.037" length="0.07"/></geometry></collision>
    <collision><origin xyz="0.0525 0.029 -0.02"/><geometry><box size="0.057 0.106 0.042"/></geometry></collision>
    <visual><origin xyz="0 0 -0.02"/><geometry><cylinder radius="0.037" length="0.07"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.0525 0.029 -0.02"/><geometry><box size="0.057 0.106 0.042"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.0525 0.058 -0.041"/><geometry><cylinder radius="0.012" length="0.0004"/></geometry><material name="lens"/></visual>
  </link>

  <!-- Right arm -->
  <joint name="RARM_JOINT0" type="revolute">
    <parent link="CHEST_JOINT0_Link"/><child link="RARM_JOINT0_Link"/>
    <origin xyz="0.04 -0.135 0.1015"/><axis xyz="0 0 1"/>
    <limit lower="-1.570796" upper="1.570796" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="RARM_JOINT0_Link">
    <inertial>
      <mass value="1.32626"/><origin xyz="0 -0.05 0.05"/>
      <inertia ixx="0.00207537" iyy="0.00240295" izz="0.00141912" ixy="-0.00011276" ixz="8.927e-05" iyz="4.57e-05"/>
    </inertial>
    <collision><origin xyz="0 -0.00775 0.095"/><geometry><box size="0.1 0.0815 0.19"/></geometry></collision>
    <collision><origin xyz="0 -0.0875 0.066" rpy="1.57079 0 0"/><geometry><cylinder radius="0.042" length="0.175"/></geometry></collision>
    <collision><origin xyz="0 -0.125 0.145" rpy="0.7 0 0"/><geometry><box size="0.048 0.1 0.035"/></geometry></collision>
    <visual><origin xyz="0 -0.00775 0.095"/><geometry><box size="0.038 0.0815 0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.00775 0.095"/><geometry><box size="0.098 0.0215 0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.019 -0.0185 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.019 0.003 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.019 -0.0185 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.019 0.003 0.095"/><geometry><cylinder radius="0.03" length="0.186"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.05 0.066" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.07"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="RARM_JOINT1" type="revolute">
    <parent link="RARM_JOINT0_Link"/><child link="RARM_JOINT1_Link"/>
    <origin xyz="0 0 0.066"/><axis xyz="0 1 0"/>
    <limit lower="-2.44346" upper="1.047197" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="RARM_JOINT1_Link">
    <inertial>
      <mass value="1.14898"/><origin xyz="-0.04 -0.1 -0.12"/>
      <inertia ixx="0.0154168" iyy="0.0147117" izz="0.0012658" ixy="-9.95417e-07" ixz="3.38147e-06" iyz="-0.00213719"/>
    </inertial>
    <collision><origin xyz="-0.043 -0.12 -0.13" rpy="0 0.3 0"/><geometry><box size="0.08 0.11 0.28"/></geometry></collision>
    <collision><origin xyz="-0.03 -0.0518 -0.236" rpy="0 0.45 0"/><geometry><box size="0.122 0.0338 0.062"/></geometry></collision>
    <visual><origin xyz="0 -0.12 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.047" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.171 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.034" length="0.006"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 -0.172 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.026" length="0.008"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.0385 -0.12 -0.1165" rpy="0 -2.83335 0"/><geometry><box size="0.08 0.098 0.23403"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.003 -0.12 -0.005" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.098"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.074 -0.12 -0.228" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.098"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="-0.035 -0.0518 -0.236" rpy="0 1.9513 0"/><geometry><box size="0.062 0.0338 0.07539"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.07 -0.0518 -0.222" rpy="1.5708 0 0"/><geometry><cylinder radius="0.031" length="0.0338"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 -0.0518 -0.25" rpy="1.5708 0 0"/><geometry><cylinder radius="0.031" length="0.0338"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="-0.072 -0.07 -0.225" rpy="1.5708 0 0"/><geometry><cylinder radius="0.03" length="0.02"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="RARM_JOINT2" type="revolute">
    <parent link="RARM_JOINT1_Link"/><child link="RARM_JOINT2_Link"/>
    <origin xyz="0 -0.095 -0.25"/><axis xyz="0 1 0"/>
    <limit lower="-1.22173" upper="1.570796" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="RARM_JOINT2_Link">
    <inertial>
      <mass value="0.577518"/><origin xyz="0.1 -0.01167107 -0.04"/>
      <inertia ixx="0.00143966" iyy="0.00141763" izz="0.0001972" ixy="3e-07" ixz="1.2e-06" iyz="7.596e-05"/>
    </inertial>
    <collision><origin xyz="0 -0.025 0" rpy="1.57079 0 0"/><geometry><cylinder radius="0.049" length="0.11"/></geometry></collision>
    <collision><origin xyz="0.0945 -0.015 -0.03"/><geometry><box size="0.119 0.125 0.1"/></geometry></collision>
    <collision><origin xyz="0.17 0 -0.03" rpy="0 1.57079 0"/><geometry><cylinder radius="0.047" length="0.04"/></geometry></collision>
    <visual><origin xyz="0 -0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.049" length="0.104"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.034" length="0.11"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 -0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.026" length="0.114"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.085 -0.015 -0.03" rpy="0 1.5708 0"/><geometry><box size="0.094 0.1 0.05"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.06 -0.015 -0.03" rpy="1.5708 0 0"/><geometry><cylinder radius="0.047" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.11 -0.015 -0.03" rpy="1.5708 0 0"/><geometry><cylinder radius="0.047" length="0.1"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.15 0 -0.03" rpy="0 1.5708 0"/><geometry><cylinder radius="0.047" length="0.06"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.185 0 -0.03" rpy="0 1.5708 0"/><geometry><cylinder radius="0.044" length="0.012"/></geometry><material name="dark"/></visual>
  </link>

  <joint name="RARM_JOINT3" type="revolute">
    <parent link="RARM_JOINT2_Link"/><child link="RARM_JOINT3_Link"/>
    <origin xyz="0.1805 0 -0.03"/><axis xyz="1 0 0"/>
    <limit lower="-1.74532" upper="3.141592" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="RARM_JOINT3_Link">
    <inertial>
      <mass value="0.457418"/><origin xyz="0.1 0.00395812 -0.00273"/>
      <inertia ixx="0.00069205" iyy="0.00068903" izz="0.00013509" ixy="-3e-08" ixz="5.2e-07" iyz="1.915e-05"/>
    </inertial>
    <collision><origin xyz="0.1495 -0.003 0" rpy="1.57079 0 0"/><geometry><cylinder radius="0.035" length="0.12"/></geometry></collision>
    <collision><origin xyz="0.075 0 0.018" rpy="0 1.57079 0"/><geometry><cylinder radius="0.04" length="0.15"/></geometry></collision>
    <collision><origin xyz="0.0585 -0.01 0.0185"/><geometry><box size="0.093 0.112 0.037"/></geometry></collision>
    <visual><origin xyz="0.07 0 0.012" rpy="0 1.5708 0"/><geometry><cylinder radius="0.04" length="0.12"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.1495 -0.003 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.035" length="0.098"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.0595 -0.01 0.0185" rpy="0 1.5708 0"/><geometry><box size="0.037 0.108 0.055"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.032 -0.01 0.0185" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0185" length="0.108"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.087 -0.01 0.0185" rpy="1.5708 0 0"/><geometry><cylinder radius="0.0185" length="0.108"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="RARM_JOINT4" type="revolute">
    <parent link="RARM_JOINT3_Link"/><child link="RARM_JOINT4_Link"/>
    <origin xyz="0.1495 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-3.5779" upper="1.134464" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="RARM_JOINT4_Link">
    <inertial>
      <mass value="0.418434"/><origin xyz="0.00243131 -0.00379733 -0.0577036"/>
      <inertia ixx="0.00052016" iyy="0.00050569" izz="0.00014004" ixy="-1.69e-06" ixz="7.9e-06" iyz="5.377e-05"/>
    </inertial>
    <collision><origin xyz="0 -0.002 -0.06"/><geometry><box size="0.04 0.118 0.06"/></geometry></collision>
    <collision><origin xyz="0 0 -0.08"/><geometry><cylinder radius="0.037" length="0.08"/></geometry></collision>
    <visual><origin xyz="0 0 -0.076"/><geometry><cylinder radius="0.037" length="0.072"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 -0.002 -0.06"/><geometry><box size="0.04 0.118 0.06"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 0 -0.115"/><geometry><cylinder radius="0.034" length="0.01"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0 -0.002 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.018" length="0.124"/></geometry><material name="blue"/></visual>
    <visual><origin xyz="0 0.052 -0.015"/><geometry><box size="0.04 0.01 0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 -0.056 -0.015"/><geometry><box size="0.04 0.01 0.03"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0 -0.002 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.02" length="0.118"/></geometry><material name="grey"/></visual>
  </link>

  <joint name="RARM_JOINT5" type="revolute">
    <parent link="RARM_JOINT4_Link"/><child link="RARM_JOINT5_Link"/>
    <origin xyz="0 0 -0.1335"/><axis xyz="0 0 1"/>
    <limit lower="-2.712388" upper="2.712388" effort="150" velocity="1"/>
    <dynamics damping="0.5" friction="0.5"/>
  </joint>
  <link name="RARM_JOINT5_Link">
    <inertial>
      <mass value="1.05156"/><origin xyz="0 0 -0.08"/>
      <inertia ixx="0.00194072" iyy="0.00209392" izz="0.00035788" ixy="-1.1e-07" ixz="-0.00042482" iyz="-1.2e-07"/>
    </inertial>
    <collision><origin xyz="0 0 -0.02"/><geometry><cylinder radius="0.037" length="0.07"/></geometry></collision>
    <collision><origin xyz="0.0525 -0.029 -0.02"/><geometry><box size="0.057 0.106 0.042"/></geometry></collision>
    <visual><origin xyz="0 0 -0.02"/><geometry><cylinder radius="0.037" length="0.07"/></geometry><material name="grey"/></visual>
    <visual><origin xyz="0.0525 -0.029 -0.02"/><geometry><box size="0.057 0.106 0.042"/></geometry><material name="dark"/></visual>
    <visual><origin xyz="0.0525 -0.058 -0.041"/><geometry><cylinder radius="0.012" length="0.0004"/></geometry><material name="lens"/></visual>
  </link>
</robot>
