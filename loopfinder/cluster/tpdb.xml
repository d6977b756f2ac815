<?xml version="1.0"?>
<!-- For BenchExec. Paths start at this file, so copy it into the TPDB, beside the categories. -->
<benchmark tool="toolinfo.loopfinder" walltimelimit="60 s" memlimit="8 GB" cpuCores="2">
  <rundefinition name="auto"/>
  <rundefinition name="sat">
    <option name="--engine">sat</option>
  </rundefinition>
  <rundefinition name="unfold">
    <option name="--engine">unfold</option>
  </rundefinition>

  <!-- An ARI file cannot state its strategy, so each set names its category. -->
  <tasks name="TRS_Standard">
    <include>TRS_Standard/*/*.ari</include>
    <option name="--category">TRS_Standard</option>
  </tasks>
  <tasks name="SRS_Standard">
    <include>SRS_Standard/*/*.ari</include>
    <option name="--category">SRS_Standard</option>
  </tasks>
  <tasks name="TRS_Relative">
    <include>TRS_Relative/*/*.ari</include>
    <option name="--category">TRS_Relative</option>
  </tasks>
  <tasks name="SRS_Relative">
    <include>SRS_Relative/*/*.ari</include>
    <option name="--category">SRS_Relative</option>
  </tasks>
  <tasks name="TRS_Innermost">
    <include>TRS_Innermost/*/*.ari</include>
    <option name="--category">TRS_Innermost</option>
  </tasks>
  <tasks name="TRS_Outermost">
    <include>TRS_Outermost/*/*.ari</include>
    <option name="--category">TRS_Outermost</option>
  </tasks>
  <tasks name="TRS_Contextsensitive">
    <include>TRS_Contextsensitive/*/*.ari</include>
    <option name="--category">TRS_Contextsensitive</option>
  </tasks>

  <columns>
    <column title="engine">engine</column>
    <column title="steps">steps</column>
    <column title="formulas">formulas</column>
    <column title="reason">reason</column>
  </columns>
</benchmark>
