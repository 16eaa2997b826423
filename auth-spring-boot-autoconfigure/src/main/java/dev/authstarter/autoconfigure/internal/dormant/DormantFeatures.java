package dev.authstarter.autoconfigure.internal.dormant;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;

import org.springframework.beans.factory.BeanFactory;

/** Unused. */
public record DormantFeatures(AuthProperties properties, BeanFactory beans) {
}
