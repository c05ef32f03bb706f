<?xml version="1.0"?>
<!--
  A ceiling robot that hands a microphone to an audience. Five motors: yaw, pitch, slide, elbow and
  wrist. The boom is four aluminium tubes with 1.5 mm walls (2700 kg/m³); the microphone is solid
  ABS (1050 kg/m³). Inertias are those of the shapes, with each motor as a solid cylinder.
-->
<robot name="giraffe">
  <material name="aluminium"><color rgba="0.8 0.82 0.85 1"/></material>
  <material name="ochre"><color rgba="0.93 0.66 0.16 1"/></material>
  <material name="dark"><color rgba="0.17 0.18 0.2 1"/></material>
  <material name="grille"><color rgba="0.75 0.16 0.14 1"/></material>

  <link name="world"/>

  <!-- In the middle of the ceiling, facing down the room. -->
  <joint name="ceiling" type="fixed">
    <parent link="world"/><child link="mount"/>
    <origin xyz="2.5 6 4" rpy="0 0 -1.57079632679"/>
  </joint>
  <link name="mount">
    <inertial>
      <origin xyz="0 0 -0.0247774"/>
      <mass value="14.2109"/>
      <inertia ixx="0.134522" iyy="0.134522" izz="0.257503" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 -0.01"/>
      <geometry><cylinder radius="0.22" length="0.02"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.045"/>
      <geometry><cylinder radius="0.14" length="0.05"/></geometry><material name="ochre"/>
    </visual>
  </link>

  <joint name="yaw" type="revolute">
    <parent link="mount"/><child link="turret"/>
    <origin xyz="0 0 -0.2"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.3" upper="3.3" effort="400" velocity="3.5"/>
    <dynamics damping="8" friction="4"/>
  </joint>
  <link name="turret">
    <inertial>
      <origin xyz="0 0 0.0451981"/>
      <mass value="10.6244"/>
      <inertia ixx="0.0798267" iyy="0.0601991" izz="0.0637817" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0.115"/>
      <geometry><cylinder radius="0.12" length="0.03"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0 0.065 0.03"/>
      <geometry><box size="0.13 0.02 0.14"/></geometry><material name="ochre"/>
    </visual>
    <visual>
      <origin xyz="0 -0.065 0.03"/>
      <geometry><box size="0.13 0.02 0.14"/></geometry><material name="ochre"/>
    </visual>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.07" length="0.22"/></geometry><material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.07" length="0.22"/></geometry>
    </collision>
  </link>

  <!-- Positive lowers the boom. -->
  <joint name="pitch" type="revolute">
    <parent link="turret"/><child link="sleeve"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.02" upper="1.4" effort="800" velocity="2"/>
    <dynamics damping="25" friction="5"/>
  </joint>
  <link name="sleeve">
    <inertial>
      <origin xyz="0.602392 0 0"/>
      <mass value="3.08148"/>
      <inertia ixx="0.00483969" iyy="0.842653" izz="0.842653" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0.845 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.042" length="1.75"/></geometry><material name="aluminium"/>
    </visual>
    <visual>
      <origin xyz="1.7075 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.048" length="0.025"/></geometry><material name="ochre"/>
    </visual>
    <visual>
      <origin xyz="0.19 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.052" length="0.22"/></geometry><material name="ochre"/>
    </visual>
    <collision>
      <origin xyz="0.845 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.042" length="1.75"/></geometry>
    </collision>
  </link>

  <!-- Cables draw the two middle tubes out by a third and two thirds of the slide. -->
  <joint name="slide_tube2" type="prismatic">
    <parent link="sleeve"/><child link="tube2"/>
    <origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.02" upper="1.577" effort="300" velocity="3"/>
    <mimic joint="slide" multiplier="0.333333333333"/>
  </joint>
  <link name="tube2">
    <inertial>
      <origin xyz="0.895697 0 0"/>
      <mass value="1.60835"/>
      <inertia ixx="0.00201045" iyy="0.429644" izz="0.429644" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0.875 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.036" length="1.75"/></geometry><material name="aluminium"/>
    </visual>
    <visual>
      <origin xyz="1.7375 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.042" length="0.025"/></geometry><material name="ochre"/>
    </visual>
    <collision>
      <origin xyz="0.875 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.036" length="1.75"/></geometry>
    </collision>
  </link>

  <joint name="slide_tube3" type="prismatic">
    <parent link="sleeve"/><child link="tube3"/>
    <origin xyz="0 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.02" upper="3.143" effort="300" velocity="3"/>
    <mimic joint="slide" multiplier="0.666666666667"/>
  </joint>
  <link name="tube3">
    <inertial>
      <origin xyz="0.926095 0 0"/>
      <mass value="1.33522"/>
      <inertia ixx="0.00115101" iyy="0.356702" izz="0.356702" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0.905 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.03" length="1.75"/></geometry><material name="aluminium"/>
    </visual>
    <visual>
      <origin xyz="1.7675 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.036" length="0.025"/></geometry><material name="ochre"/>
    </visual>
    <collision>
      <origin xyz="0.905 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.03" length="1.75"/></geometry>
    </collision>
  </link>

  <!-- The drive's friction exceeds the weight on it, so the boom stays in when the power is off. -->
  <joint name="slide" type="prismatic">
    <parent link="sleeve"/><child link="boom"/>
    <origin xyz="1.87 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-0.02" upper="4.65" effort="300" velocity="3"/>
    <dynamics damping="20" friction="55"/>
  </joint>
  <link name="boom">
    <inertial>
      <origin xyz="-0.547266 0 0"/>
      <mass value="1.77087"/>
      <inertia ixx="0.00140635" iyy="0.640048" izz="0.640166" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="-0.905 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.024" length="1.81"/></geometry><material name="aluminium"/>
    </visual>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.045" length="0.09"/></geometry><material name="dark"/>
    </visual>
    <collision>
      <origin xyz="-0.905 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.024" length="1.81"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.045" length="0.09"/></geometry>
    </collision>
  </link>

  <!-- At zero the forearm is square to the boom. -->
  <joint name="elbow" type="revolute">
    <parent link="boom"/><child link="forearm"/>
    <origin xyz="0 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.65" upper="0.6" effort="60" velocity="3.5"/>
    <dynamics damping="1.5" friction="0.4"/>
  </joint>
  <link name="forearm">
    <inertial>
      <origin xyz="0 0 -0.765094"/>
      <mass value="0.712213"/>
      <inertia ixx="0.168223" iyy="0.168179" izz="0.000246754" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.03" length="0.1"/></geometry><material name="ochre"/>
    </visual>
    <visual>
      <origin xyz="0 0 -0.65"/>
      <geometry><cylinder radius="0.014" length="1.3"/></geometry><material name="aluminium"/>
    </visual>
    <visual>
      <origin xyz="0 0 -1.3" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.026" length="0.052"/></geometry><material name="dark"/>
    </visual>
    <collision>
      <origin xyz="0 0 -0.65"/>
      <geometry><cylinder radius="0.014" length="1.3"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 -1.3" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.026" length="0.052"/></geometry>
    </collision>
  </link>

  <joint name="wrist" type="revolute">
    <parent link="forearm"/><child link="microphone"/>
    <origin xyz="0 0 -1.3"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1.35" upper="1.35" effort="5" velocity="4"/>
    <dynamics damping="0.02" friction="0.01"/>
  </joint>
  <link name="microphone">
    <inertial>
      <origin xyz="0.113144 0 0"/>
      <mass value="0.230281"/>
      <inertia ixx="5.574e-05" iyy="0.00148554" izz="0.00149749" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual>
      <origin xyz="0 0 0" rpy="1.57079632679 0 0"/>
      <geometry><cylinder radius="0.016" length="0.06"/></geometry><material name="ochre"/>
    </visual>
    <visual>
      <origin xyz="0.0905 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.013" length="0.149"/></geometry><material name="dark"/>
    </visual>
    <visual>
      <origin xyz="0.16 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.018" length="0.02"/></geometry><material name="ochre"/>
    </visual>
    <visual>
      <origin xyz="0.192 0 0"/>
      <geometry><sphere radius="0.028"/></geometry><material name="grille"/>
    </visual>
    <collision>
      <origin xyz="0.0905 0 0" rpy="0 1.57079632679 0"/>
      <geometry><cylinder radius="0.013" length="0.149"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.192 0 0"/>
      <geometry><sphere radius="0.028"/></geometry>
    </collision>
  </link>

  <!-- The tool frame. The microphone points along its x axis. -->
  <joint name="microphone_tip" type="fixed">
    <parent link="microphone"/><child link="tip"/>
    <origin xyz="0.22 0 0"/>
  </joint>
  <link name="tip"/>
</robot>
