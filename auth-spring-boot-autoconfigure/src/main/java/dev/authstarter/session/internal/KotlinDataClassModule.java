package dev.authstarter.session.internal;

import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.KCallablesJvm;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.ValueInstantiators;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.deser.std.StdValueInstantiator;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.introspect.PotentialCreator;
import tools.jackson.databind.module.SimpleModule;

import org.springframework.core.KotlinDetector;

/**
 * Deserializes Kotlin data classes with their nullable types and default values.
 * Jackson's own Kotlin module is not used, because tokens must be the same whether or not
 * the application has it.
 */
final class KotlinDataClassModule extends SimpleModule {

	static List<JacksonModule> modules() {
		return List.of(new KotlinDataClassModule());
	}

	@Override
	public void setupModule(SetupContext context) {
		context.insertAnnotationIntrospector(new DataClassIntrospector());
		context.addValueInstantiators(new Instantiators());
	}

	private static Optional<KFunction<?>> primaryConstructor(Class<?> type) {
		if (!KotlinDetector.isKotlinType(type)) {
			return Optional.empty();
		}
		KClass<?> declared = JvmClassMappingKt.getKotlinClass(type);
		return declared.isData() ? Optional.ofNullable(KClasses.getPrimaryConstructor(declared)) : Optional.empty();
	}

	private static Optional<KFunction<?>> asPrimary(@Nullable Member member) {
		return (member instanceof Constructor<?> constructor) ? primaryConstructor(member.getDeclaringClass())
			.filter((primary) -> hasSameParameters(constructor, primary)) : Optional.empty();
	}

	/**
	 * If a parameter is a value class, Kotlin reports a synthetic constructor with one
	 * extra parameter.
	 */
	private static boolean hasSameParameters(Constructor<?> constructor, KFunction<?> primary) {
		Constructor<?> compiled = ReflectJvmMapping.getJavaConstructor(primary);
		return compiled != null && Arrays.equals(constructor.getParameterTypes(),
				Arrays.copyOf(compiled.getParameterTypes(), primary.getParameters().size()));
	}

	private static Optional<KParameter> parameter(Annotated annotated) {
		return (annotated instanceof AnnotatedParameter parameter)
				? asPrimary(parameter.getMember()).map((primary) -> primary.getParameters().get(parameter.getIndex()))
				: Optional.empty();
	}

	private static final class DataClassIntrospector extends NopAnnotationIntrospector {

		@Override
		public JsonSetter.Value findSetterInfo(MapperConfig<?> config, Annotated annotated) {
			return parameter(annotated)
				.map((found) -> JsonSetter.Value
					.forValueNulls(found.getType().isMarkedNullable() ? Nulls.SET : Nulls.FAIL))
				.orElse(JsonSetter.Value.empty());
		}

		/** Jackson would prefer a no-argument constructor, and lose every value. */
		@Override
		public @Nullable PotentialCreator findPreferredCreator(MapperConfig<?> config, AnnotatedClass type,
				List<PotentialCreator> constructors, List<PotentialCreator> factories,
				Optional<PotentialCreator> withoutParameters) {
			return constructors.stream()
				.filter((candidate) -> asPrimary(candidate.creator().getMember()).isPresent())
				.findFirst()
				.orElse(null);
		}

		/**
		 * Jackson would name {@code isAdmin} "admin", which matches no constructor
		 * parameter.
		 */
		@Override
		public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
			if (member instanceof AnnotatedMethod getter && getter.getParameterCount() == 0
					&& !getter.getDeclaringClass().isRecord()) {
				return primaryConstructor(getter.getDeclaringClass()).stream()
					.flatMap((primary) -> primary.getParameters().stream())
					.map(KParameter::getName)
					.filter((name) -> SessionSubjectResolver.isAccessorOf(getter.getName().replaceFirst("-.*", ""),
							name))
					.findFirst()
					.orElse(null);
			}
			return parameter(member).map(KParameter::getName).orElse(null);
		}

	}

	private static final class Instantiators extends ValueInstantiators.Base {

		@Override
		public ValueInstantiator modifyValueInstantiator(DeserializationConfig config, BeanDescription.Supplier type,
				ValueInstantiator usual) {
			if (!(usual instanceof StdValueInstantiator standard) || standard.getWithArgsCreator() == null) {
				return usual;
			}
			return asPrimary(standard.getWithArgsCreator().getMember())
				.filter((primary) -> primary.getParameters().stream().anyMatch(KParameter::isOptional))
				.<ValueInstantiator>map((primary) -> new DefaultValueInstantiator(standard, primary))
				.orElse(usual);
		}

	}

	/**
	 * Uses the default value of a property that the token lacks. An explicit null stays
	 * null.
	 */
	private static final class DefaultValueInstantiator extends StdValueInstantiator {

		private final KFunction<?> constructor;

		DefaultValueInstantiator(StdValueInstantiator standard, KFunction<?> constructor) {
			super(standard);
			this.constructor = constructor;
			KCallablesJvm.setAccessible(constructor, true);
		}

		@Override
		public Object createFromObjectWith(DeserializationContext context, SettableBeanProperty[] properties,
				PropertyValueBuffer values) {
			Map<KParameter, @Nullable Object> arguments = new HashMap<>();
			for (SettableBeanProperty property : properties) {
				KParameter parameter = this.constructor.getParameters().get(property.getCreatorIndex());
				if (values.hasParameter(property) || !parameter.isOptional()) {
					arguments.put(parameter, values.getParameter(context, property));
				}
			}
			try {
				arguments.replaceAll(DefaultValueInstantiator::wrapped);
				return this.constructor.callBy(arguments);
			}
			catch (Exception ex) {
				return context.handleInstantiationProblem(getValueClass(), null, rewrapCtorProblem(context, ex));
			}
		}

		/** Boxes a value class, of which Jackson sees only the underlying value. */
		private static @Nullable Object wrapped(KParameter parameter, @Nullable Object value) {
			if (value == null || !(parameter.getType().getClassifier() instanceof KClass<?> type) || !type.isValue()
					|| type.isInstance(value)) {
				return value;
			}
			KFunction<?> wrapper = Objects.requireNonNull(KClasses.getPrimaryConstructor(type));
			KCallablesJvm.setAccessible(wrapper, true);
			return wrapper.call(wrapped(wrapper.getParameters().get(0), value));
		}

	}

}
