export { MapperInterceptor, type MapperInterceptorOptions } from './interceptor';
export { MapperPipe, type MapperPipeOptions } from './pipe';
