package dev.authstarter.console.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;

import org.springframework.boot.autoconfigure.AutoConfiguration;

@AutoConfiguration(after = AuthAutoConfiguration.class)
@AuthFeature(properties = ConsoleProperties.class)
public final class ConsoleAutoConfiguration {

}
