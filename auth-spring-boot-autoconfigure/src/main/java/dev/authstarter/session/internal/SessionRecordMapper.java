package dev.authstarter.session.internal;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.internal.Json;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.core.KotlinDetector;
import org.springframework.core.Nullness;

/**
 * Maps session records to JSON and back, and rejects JSON that lacks a required
 * component.
 */
final class SessionRecordMapper {

	private final JsonMapper mapper = Json.MAPPER.rebuild()
		.annotationIntrospector(new NullnessIntrospector())
		.addModules(KotlinDetector.isKotlinReflectPresent() ? KotlinDataClassModule.modules() : List.of())
		// Equal records must produce equal JSON, because it is hashed.
		.enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
		// A helper method such as isAdmin() must not become a property.
		.enable(MapperFeature.INFER_RECORD_GETTERS_FROM_COMPONENTS_ONLY)
		.build();

	String write(Object record) {
		// Normalises numbers to the form that they have when read from a token.
		return Json.tree(this.mapper.writeValueAsString(record)).toString();
	}

	<T> T read(String json, Class<T> type) {
		return this.mapper.readValue(json, type);
	}

	/**
	 * Makes every record component required, at any depth, unless it is nullable or
	 * optional.
	 */
	private static final class NullnessIntrospector extends JacksonAnnotationIntrospector {

		@Override
		public JsonSetter.Value findSetterInfo(MapperConfig<?> config, Annotated annotated) {
			return isRequired(annotated) ? JsonSetter.Value.forValueNulls(Nulls.FAIL)
					: super.findSetterInfo(config, annotated);
		}

		private static boolean isRequired(Annotated annotated) {
			if (!(annotated instanceof AnnotatedParameter parameter) || !parameter.getDeclaringClass().isRecord()) {
				return false;
			}
			RecordComponent[] components = parameter.getDeclaringClass().getRecordComponents();
			return parameter.getIndex() < components.length && !mayBeEmpty(components[parameter.getIndex()]);
		}

		private static boolean mayBeEmpty(RecordComponent component) {
			return Set.of(Optional.class, OptionalInt.class, OptionalLong.class, OptionalDouble.class)
				.contains(component.getType())
					|| Nullness.forMethodReturnType(component.getAccessor()) == Nullness.NULLABLE
					|| Arrays.stream(component.getAnnotatedType().getAnnotations())
						.anyMatch((annotation) -> annotation.annotationType().getSimpleName().equals("Nullable"));
		}

	}

}
