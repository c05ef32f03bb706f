<?xml version="1.0"?>
<!-- A ball of 1 kg and radius 0.05 m, whose centre hangs 1 m below a pivot. -->
<robot name="pendulum">
  <link name="world"/>
  <joint name="pivot" type="continuous">
    <parent link="world"/><child link="bob"/><axis xyz="0 1 0"/>
    <limit effort="100" velocity="50"/>
  </joint>
  <link name="bob">
    <inertial>
      <mass value="1"/><origin xyz="0 0 -1"/>
      <inertia ixx="0.001" iyy="0.001" izz="0.001" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <visual><origin xyz="0 0 -0.5"/><geometry><cylinder radius="0.004" length="1"/></geometry></visual>
    <visual><origin xyz="0 0 -1"/><geometry><sphere radius="0.05"/></geometry></visual>
    <collision><origin xyz="0 0 -1"/><geometry><sphere radius="0.05"/></geometry></collision>
  </link>
</robot>
