<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.approxbayes</groupId>
    <artifactId>abc-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>abc-models-popgen</artifactId>
  <description>Coalescent models, their statistics and data formats</description>

  <dependencies>
    <dependency>
      <groupId>org.approxbayes</groupId>
      <artifactId>abc-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-sampling</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
  </dependencies>
</project>
