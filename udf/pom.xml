<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.fixedgrid</groupId>
    <artifactId>fixedgrid-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>fixedgrid-udf</artifactId>
  <description>Fixed-grid geometry in plain Java, and the Spark SQL functions over it.</description>

  <build>
    <finalName>fixedgrid-udf</finalName>
  </build>
</project>
