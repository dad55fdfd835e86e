export { MapperArrayPipe } from './array-pipe';
export { MapperInterceptor, type MapperInterceptorOptions } from './interceptor';
export { MapperModule } from './module';
export { MapperPipe, type MapperPipeOptions } from './pipe';
export { MapperSerializerInterceptor } from './serializer-interceptor';
export { MapperValidationPipe } from './validation-pipe';
export { withSchemas } from './swagger';
